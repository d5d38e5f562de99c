// One pass of a fast Fourier transform, in place. Forward passes decimate in frequency and inverse passes in time,
// so the modes may stay in the scrambled order between them. The innermost pass can go forward, multiply and return.
//
// A length with a large prime factor is a convolution with a chirp instead (Bluestein), on longer lines in `padded`.
//
// From the host: LENGTH; butterflies of RADIX values SPAN apart, and their `dft`; FORWARD and INVERSE;
// READS_REAL_LINES in the first pass; FROM_PADDED and TO_PADDED; CHIRP, which is 1 or −1 in a convolution for a forward or an inverse transform, else 0.
// #include fourier/symbol

// LENGTH roots of unity; in a convolution then the chirp's scrambled spectrum, and the chirp.
@group(0) @binding(2) var<storage, read> table: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> padded: array<vec2f>;

const BUTTERFLIES = LENGTH / RADIX;

fn chirp_table(index: u32) -> vec2f {
  return table[LENGTH + index] * vec2f(1.0, CHIRP);
}

fn padded_index(pair: Pair, position: u32) -> u32 {
  return select(position * PAIRS + pair.number, pair.number * LENGTH + position, INNER <= 2);
}

fn load(pair: Pair, position: u32) -> vec2f {
  if (FROM_PADDED) { return padded[padded_index(pair, position)]; }
  if (CHIRP != 0 && position >= LINE_LENGTH) { return vec2f(); }
  var value = read_pair(pair, position);
  if (READS_REAL_LINES) { value = without_spare(pair, value); }
  if (CHIRP != 0) { value = times(value, chirp_table(LENGTH + position)); }
  return value;
}

fn store(pair: Pair, position: u32, value: vec2f) {
  if (TO_PADDED) {
    padded[padded_index(pair, position)] = value;
  } else if (CHIRP == 0) {
    write_pair(pair, position, value);
  } else if (position < LINE_LENGTH) {
    write_pair(pair, position, times(value, chirp_table(LENGTH + position)));
  }
}

// The powers of one root. Those of two are read, and the rest are their products: arithmetic is cheaper than memory.
fn twiddles(offset: u32) -> array<vec2f, RADIX> {
  var powers: array<vec2f, RADIX>;
  for (var k = 0; k < RADIX; k++) { // unrolled
    const LOWEST_BIT = k & -k;
    if (k == 0) {
      powers[k] = vec2f(1.0, 0.0);
    } else if (k == LOWEST_BIT) {
      powers[k] = table[offset * (k * LENGTH / (SPAN * RADIX))];
    } else {
      powers[k] = times(powers[k - LOWEST_BIT], powers[LOWEST_BIT]);
    }
  }
  return powers;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (!is_solving() || number >= PAIRS * BUTTERFLIES) { return; }
  let task = assign(number, BUTTERFLIES);
  let pair = pair_of(task.x);
  let offset = task.y % SPAN;
  let first = task.y / SPAN * (SPAN * RADIX) + offset;

  var values: array<vec2f, RADIX>;
  for (var k = 0; k < RADIX; k++) { // unrolled
    values[k] = load(pair, first + k * SPAN);
  }
  if (FORWARD) { values = dft(values); }

  if (FORWARD && INVERSE) {
    let factor = factors();
    let across = eigenvalue_across(pair.starts.x);
    for (var k = 0; k < RADIX; k++) { // unrolled
      if (CHIRP == 0) {
        values[k] *= inverse_symbol(factor, across + eigenvalue_along(first + k));
      } else {
        values[k] = times(values[k], chirp_table(first + k));
      }
    }
  } else if (SPAN > 1) {
    let powers = twiddles(offset);
    for (var k = 0; k < RADIX; k++) { // unrolled
      if (k > 0) { values[k] = times(values[k], select(conjugate(powers[k]), powers[k], FORWARD)); }
    }
  }

  // The inverse is the forward transform, read backwards.
  if (INVERSE) { values = dft(values); }
  for (var k = 0; k < RADIX; k++) { // unrolled
    store(pair, first + k * SPAN, values[select(k, (RADIX - k) % RADIX, INVERSE)]);
  }
}
