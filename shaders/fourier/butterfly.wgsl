// One butterfly of a fast Fourier transform, in place. Forward passes decimate in frequency and inverse passes in
// time, so the modes may stay in scrambled order between them. The innermost pass can go forward, multiply and return.
//
// A length with a large prime factor is a convolution with a chirp instead (Bluestein), on longer lines.
//
// The host writes the kernel's `PASSES`, and the function `dft`: a transform of each of their radices.
// The including kernel says where values wait between passes: `read_between` and `write_between`.
// #include common/extremes
// #include fourier/symbol
// #include generated/passes

// The length of the fast transform: that of a line, or of its convolution.
const LENGTH: u32 = FROM_HOST;
const LARGEST_RADIX: i32 = FROM_HOST;
// In a convolution, 1 for a forward transform and −1 for an inverse one. Otherwise 0.
const CHIRP: i32 = FROM_HOST;
// False if the lines hold modes already.
const READS_REAL_LINES: bool = FROM_HOST;
// True in the very last kernel of a solve.
const ENDS_SOLVE: bool = FROM_HOST;

struct Pass {
  // Butterflies of `radix` values that lie `span` apart.
  radix: u32,
  span: u32,
  forward: bool,
  inverse: bool,
  // Whether it is the first or the last pass along its axis.
  opens: bool,
  closes: bool,
  // Where its twiddles start in `table`.
  twiddles: u32,
}

alias Values = array<vec2f, LARGEST_RADIX>;

// In a convolution, the chirp's scrambled spectrum and the chirp. Then the twiddles of each pass, in the order in which
// neighbouring invocations read them. The innermost pass has none, and finds there the eigenvalues of its modes.
@group(0) @binding(2) var<storage, read> table: array<vec2f>;

// The size of a stage's first solution bounds the error of having taken the gas law for linear.
var<private> largestResult = 0.0;

fn chirp_table(index: u32) -> vec2f {
  return table[index] * vec2f(1.0, f32(CHIRP));
}

fn load_from_field(pair: Pair, position: u32) -> vec2f {
  if (CHIRP != 0 && position >= LINE_LENGTH) { return vec2f(); }
  var value = read_pair(pair, position);
  if (READS_REAL_LINES) { value = without_spare(pair, value); }
  if (CHIRP != 0) { value = times(value, chirp_table(LENGTH + position)); }
  return value;
}

fn store_in_field(pair: Pair, position: u32, value: vec2f) {
  if (CHIRP == 0 || position < LINE_LENGTH) {
    var result = value;
    if (CHIRP != 0) { result = times(value, chirp_table(LENGTH + position)); }
    write_pair(pair, position, result);
    largestResult = max(largestResult, max(abs(result.x), abs(result.y)));
  }
}

fn load(step: Pass, pair: Pair, position: u32) -> vec2f {
  if (step.opens) { return load_from_field(pair, position); }
  return read_between(pair, position);
}

fn store(step: Pass, pair: Pair, position: u32, value: vec2f) {
  if (step.closes) { store_in_field(pair, position, value); } else { write_between(pair, position, value); }
}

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
        if (CHIRP == 0) {
          values[k] *= inverse_symbol(factor, across + table[step.twiddles + k / 2 * (LENGTH / step.radix) + number][k % 2]);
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
