// A transform along an axis is a list of passes, each of which consists of independent tasks. The host writes the
// kernel's `PASSES`. The including kernel says where values wait between them: `read_between` and `write_between`.
// It also chooses between `butterfly` and `separate` itself, by a constant, so that only one of them is compiled.
//
// A length with a large prime factor is a convolution with a chirp instead (Bluestein), on longer lines.
// #include common/extremes
// #include fourier/butterfly
// #include fourier/separate
// #include generated/passes

const PASS_COUNT: i32 = FROM_HOST;
// The length of the fast transform: that of a line, or of its convolution.
const LENGTH: u32 = FROM_HOST;
const CONVOLVES: bool = FROM_HOST;
// 1 for a forward transform and −1 for an inverse one. As it is no constant, the two share their kernels.
let CHIRP_SIGN: f32 = FROM_HOST;
// False if the lines hold modes already.
const READS_REAL_LINES: bool = FROM_HOST;
// True in the very last kernel of a solve.
const ENDS_SOLVE: bool = FROM_HOST;

struct Pass {
  // Butterflies of `radix` values that lie `span` apart; or, if it `separates`, the pairs of modes of fourier/separate.
  separates: bool,
  radix: u32,
  span: u32,
  // How many of them a pair of lines has.
  tasks: u32,
  forward: bool,
  inverse: bool,
  // Whether it is the first or the last pass along its axis.
  opens: bool,
  closes: bool,
  // Where its twiddles start in `table`.
  twiddles: u32,
}

// In a convolution, the chirp's scrambled spectrum and the chirp. Then the twiddles of each pass, in the order in which
// neighbouring invocations read them. The innermost pass has none, and finds there the eigenvalues of its modes.
@group(0) @binding(2) var<storage, read> table: array<vec2f>;

// The size of a stage's first solution bounds the error of having taken the gas law for linear.
var<private> largestResult = 0.0;

fn chirp_table(index: u32) -> vec2f {
  return table[index] * vec2f(1.0, CHIRP_SIGN);
}

fn load_from_field(pair: Pair, position: u32) -> vec2f {
  if (CONVOLVES && position >= LINE_LENGTH) { return vec2f(); }
  var value = read_pair(pair, position);
  if (READS_REAL_LINES) { value = without_spare(pair, value); }
  if (CONVOLVES) { value = times(value, chirp_table(LENGTH + position)); }
  return value;
}

fn store_in_field(pair: Pair, position: u32, value: vec2f) {
  if (!CONVOLVES || position < LINE_LENGTH) {
    var result = value;
    if (CONVOLVES) { result = times(value, chirp_table(LENGTH + position)); }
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
