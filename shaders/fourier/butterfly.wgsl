// One butterfly of a fast Fourier transform, in place. Forward passes decimate in frequency and inverse passes in
// time, so the modes may stay in scrambled order between them. The innermost pass can go forward, multiply and return.
// The host writes the function `dft`: a transform of each radix of the kernel.
// #include fourier/symbol

const LARGEST_RADIX: i32 = FROM_HOST;
alias Values = array<vec2f, LARGEST_RADIX>;

fn butterfly(step: Pass, pair: Pair, number: u32) {
  let offset = number % step.span;
  let first = number / step.span * (step.span * step.radix) + offset;

  var values: Values;
  for (var k = 0; k < LARGEST_RADIX; k++) { // unrolled
    if (k < step.radix) { values[k] = load(step, pair, first + k * step.span); }
  }
  if (step.forward) { values = dft(step.radix, values); }

  if (step.forward && step.inverse) {
    let factor = factors();
    let across = eigenvalue_across(pair.starts.x);
    for (var k = 0; k < LARGEST_RADIX; k++) { // unrolled
      if (k < step.radix) {
        if (!CONVOLVES) {
          values[k] *= inverse_symbol(factor, across + table[step.twiddles + k / 2 * step.tasks + number][k % 2]);
        } else {
          values[k] = times(values[k], chirp_table(first + k));
        }
      }
    }
  } else if (step.span > 1) {
    // The twiddles are powers of one root. Only those of two are read: arithmetic is cheaper than memory.
    var powers: Values;
    for (var k = 0; k < LARGEST_RADIX; k++) { // unrolled
      const LOWEST_BIT = k & -k;
      if (k > 0 && k < step.radix) {
        if (k == LOWEST_BIT) {
          powers[k] = table[step.twiddles + countTrailingZeros(u32(k)) * step.span + offset];
        } else {
          powers[k] = times(powers[k - LOWEST_BIT], powers[LOWEST_BIT]);
        }
        values[k] = times(values[k], select(conjugate(powers[k]), powers[k], step.forward));
      }
    }
  }

  // The inverse is the forward transform, read backwards.
  if (step.inverse) { values = dft(step.radix, values); }
  for (var k = 0; k < LARGEST_RADIX; k++) { // unrolled
    if (k < step.radix) {
      let leg = select(k, step.radix - k, step.inverse && k > 0);
      store(step, pair, first + leg * step.span, values[k]);
    }
  }
}
