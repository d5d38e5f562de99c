// The lines of a real field along one axis. Two neighbouring lines are the parts of one complex line.
// #include common/control
// #include common/invocation
// #include generated/field

// There are LINES of LINE_LENGTH values, which lie INNER apart in the field.
let LINES: u32 = FROM_HOST;
const LINE_LENGTH: u32 = FROM_HOST;
let INNER: u32 = FROM_HOST;
// Whether that is 1 or 2, as along x; whether it is even; and whether LINES is odd.
const RUNS_ALONG_X: bool = FROM_HOST;
const ARE_ADJACENT: bool = FROM_HOST;
const HAS_SPARE: bool = FROM_HOST;
// Whether they run between two mirrors.
const WALL: bool = FROM_HOST;

let PAIRS = (LINES + 1) / 2;

// The Fourier solve opens a pressure solve, and later preconditions its iterations.
fn is_solving() -> bool {
  return control.phase == STEPPING || control.phase == ITERATING;
}

// Which of some `pairs` of lines to take (x), and which of its `tasks` (y). Neighbours read neighbouring memory.
fn assign(number: u32, pairs: u32, tasks: u32) -> vec2u {
  if (RUNS_ALONG_X) { return vec2u(number / tasks, number % tasks); }
  return vec2u(number % pairs, number / pairs);
}

fn line_start(line: u32) -> u32 {
  return line + line / INNER * INNER * (LINE_LENGTH - 1);
}

// Where the two lines of a pair start, and how far apart their values lie.
struct Pair {
  number: u32,
  starts: vec2u,
  strides: vec2u,
  // An odd line out is paired with a spare one, kept after the field.
  present: vec2<bool>,
}

fn pair_of(number: u32) -> Pair {
  let first = line_start(2 * number);
  if (HAS_SPARE && number == PAIRS - 1) {
    return Pair(number, vec2u(first, LINES * LINE_LENGTH), vec2u(INNER, 1), vec2(true, false));
  }
  let second = select(line_start(2 * number + 1), first + 1, ARE_ADJACENT);
  return Pair(number, vec2u(first, second), vec2u(INNER), vec2(true));
}

fn without_spare(pair: Pair, value: vec2f) -> vec2f {
  return select(vec2f(), value, pair.present);
}

// Between walls a line is periodic in this order: the even cells upwards, then the odd cells downwards.
fn cell_along(position: u32) -> u32 {
  if (!WALL) { return position; }
  return select(2 * (LINE_LENGTH - position) - 1, 2 * position, 2 * position < LINE_LENGTH);
}

// Undoes `cell_along`.
fn position_of(cell: u32) -> u32 {
  if (!WALL) { return cell; }
  return select(LINE_LENGTH - (cell + 1) / 2, cell / 2, cell % 2 == 0);
}

fn read_pair(pair: Pair, position: u32) -> vec2f {
  return read_field(pair.starts + cell_along(position) * pair.strides);
}

fn write_pair(pair: Pair, position: u32, value: vec2f) {
  write_field(pair.starts + cell_along(position) * pair.strides, value);
}

fn times(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn conjugate(a: vec2f) -> vec2f {
  return vec2f(a.x, -a.y);
}
