// The inverse of ε² σ′(0) − τ² D·D, mode by mode.
// #include common/grid
// #include fourier/lines
// #include pressure/equation

// The axis of the lines.
const AXIS: i32 = FROM_HOST;
// How many of them share the cells along it.
const RINGS: u32 = FROM_HOST;
// The transforms there and back multiply by the inverse of this.
let NORMALISATION: f32 = FROM_HOST;

// For each axis in turn, its part of the eigenvalue of −D·D for the mode that each cell holds.
@group(0) @binding(1) var<storage, read> eigenvalues: array<f32>;

let TABLE_STARTS = vec3u(vec3i(0, CELLS.x, CELLS.x + CELLS.y));

// The part that a line has from the other axes.
fn eigenvalue_across(start: u32) -> f32 {
  let cell = place_among(vec3u(CELLS), start);
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    if (axis != AXIS) { sum += eigenvalues[TABLE_STARTS[axis] + cell[axis]]; }
  }
  return sum;
}

fn eigenvalue_along(position: u32) -> f32 {
  return eigenvalues[TABLE_STARTS[AXIS] + cell_along(position) * RINGS];
}

// The null modes are left out: the controller imposes them.
fn inverse_symbol(factor: Factors, eigenvalue: f32) -> f32 {
  let symbol = factor.sigma / settings.referenceStiffness + factor.laplacian * eigenvalue;
  return select(0.0, NORMALISATION / symbol, eigenvalue > 0.0);
}
