// The lines of a real field along one axis. Two neighbouring lines are the parts of one complex line.
// #include common/control
// #include common/invocation
// #include generated/field

// There are LINES of LINE_LENGTH values, which lie INNER apart in the field.
const LINES: u32 = FROM_HOST;
const LINE_LENGTH: u32 = FROM_HOST;
const INNER: u32 = FROM_HOST;
// Whether they run between two mirrors.
const WALL: bool = FROM_HOST;

const PAIRS = (LINES + 1) / 2;

// The Fourier solve opens a pressure solve, and later preconditions its iterations.
fn is_solving() -> bool {
  return control.phase == STEPPING || control.phase == ITERATING;
}

// Which of some `pairs` of lines to take (x), and which of its `tasks` (y). Neighbours read neighbouring memory.
fn assign(number: u32, pairs: u32, tasks: u32) -> vec2u {
  if (INNER <= 2) { return vec2u(number / tasks, number % tasks); }
  return vec2u(number % pairs, number / pairs);
}

fn line_start(line: u32) -> u32 {
  return line / INNER * (INNER * LINE_LENGTH) + line % INNER;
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
  if (LINES % 2 == 1 && number == PAIRS - 1) {
    return Pair(number, vec2u(first, LINES * LINE_LENGTH), vec2u(INNER, 1), vec2(true, false));
  }
  let second = select(line_start(2 * number + 1), first + 1, INNER % 2 == 0);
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
