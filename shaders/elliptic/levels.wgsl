// The equation of src/scheme/elliptic.ts on every level of the multigrid. Level 0 is the grid itself.
// #include common/layout

// `levels` has these fields, each with so many values: those of one level after those of the finer one.
let LEVEL_VALUES: i32 = FROM_HOST;
// 1 over the sum of a cell's diagonal and its weights, or 0 in a closed cell.
const INVERSE = 0;
const RESIDUAL = 1;
// A cycle's answer to the residual.
const SEARCH = 2;
// One field an axis.
const WEIGHTS = 3;
// Of the finest level only. With those of the others, 2048² would just outgrow a buffer of 128 MiB.
const DIAGONAL = WEIGHTS + DIM;

@group(0) @binding(10) var<storage, read_write> levels: array<f32>;

struct Level {
  cells: vec3i,
  // Where its values start.
  first: i32,
  spans: vec3i,
  colours: i32,
}

// The cells of the finest level: see `Unknown`.
let UNKNOWNS: vec3i = FROM_HOST;
let FINEST = Level(UNKNOWNS, 0, vec3i(1), 0);

fn slot(level: Level, field: i32, place: vec3i) -> i32 {
  return field * LEVEL_VALUES + level.first + index_among(level.cells, place);
}

// Of a cell's lower (x) and upper (y) face.
fn weights_along(level: Level, place: vec3i, axis: i32) -> vec2f {
  let upper = beside_among(level.cells, place, axis, 1);
  return vec2f(levels[slot(level, WEIGHTS + axis, place)], levels[slot(level, WEIGHTS + axis, upper)]);
}

// The upper face is left to the cell above, if there is one.
fn store_weights(level: Level, place: vec3i, axis: i32, weights: vec2f) {
  let upper = beside_among(level.cells, place, axis, 1);
  levels[slot(level, WEIGHTS + axis, place)] = weights.x;
  if (!is_among(level.cells, upper)) { levels[slot(level, WEIGHTS + axis, upper)] = weights.y; }
}

// In the cell's two neighbours.
fn search_along(level: Level, place: vec3i, axis: i32) -> vec2f {
  let lower = beside_among(level.cells, place, axis, -1);
  return vec2f(levels[slot(level, SEARCH, lower)], levels[slot(level, SEARCH, beside_among(level.cells, place, axis, 1))]);
}

// With the residual goes the first half of a cycle's first sweep, which needs no neighbours.
fn store_residual(level: Level, place: vec3i, residual: f32, inverse: f32) {
  levels[slot(level, RESIDUAL, place)] = residual;
  levels[slot(level, SEARCH, place)] = residual * inverse;
}

// `whole` is the sum of the diagonal and the weights. It returns the inverse of that.
fn store_inverse_and_residual(level: Level, place: vec3i, whole: f32, residual: f32) -> f32 {
  let inverse = select(0.0, 1.0 / whole, whole > 1e-36);
  levels[slot(level, INVERSE, place)] = inverse;
  store_residual(level, place, residual, inverse);
  return inverse;
}

// All but the weights, on the finest level.
fn store_equation(place: vec3i, diagonal: f32, whole: f32, residual: f32) -> f32 {
  levels[slot(FINEST, DIAGONAL, place)] = diagonal;
  return store_inverse_and_residual(FINEST, place, whole, residual);
}
