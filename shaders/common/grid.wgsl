// Cells and their neighbours, in one to three dimensions.
// From the host: DIM, CELLS (1 along a missing axis), WALLS, RINGS (the sublattices along each axis),
// and the REACH of the central differences, 1 at second order and 2 at fourth.

const STRIDES = vec3i(1, CELLS.x, CELLS.x * CELLS.y);
const CELL_COUNT = CELLS.x * CELLS.y * CELLS.z;

struct Site {
  cell: vec3i,
  index: i32,
}

// These stand for vector[axis]. SwiftShader would index in memory, even once inlining has made `axis` a constant.
fn along(vector: vec3i, axis: i32) -> i32 {
  return select(select(vector.x, vector.y, axis == 1), vector.z, axis == 2);
}

fn component(vector: vec3f, axis: i32) -> f32 {
  return select(select(vector.x, vector.y, axis == 1), vector.z, axis == 2);
}

fn is_wall(axis: i32) -> bool {
  return along(vec3i(WALLS), axis) == 1;
}

fn site_at(cell: vec3i) -> Site {
  return Site(cell, dot(cell, STRIDES));
}

// The index of the cell `offset` along `axis`, across a periodic edge or in the mirror of a wall.
fn neighbour(site: Site, axis: i32, offset: i32) -> i32 {
  if (offset == 0) { return site.index; }
  let n = along(CELLS, axis);
  var i = along(site.cell, axis) + offset;
  if (n < abs(offset)) {
    // The stencil is wider than the grid, and goes round more than once.
    let period = select(n, 2 * n, is_wall(axis));
    i = (i + period * abs(offset)) % period;
    i = select(i, 2 * n - 1 - i, i >= n);
  } else if (offset < 0) {
    i = select(i, select(i + n, -1 - i, is_wall(axis)), i < 0);
  } else {
    i = select(i, select(i - n, 2 * n - 1 - i, is_wall(axis)), i >= n);
  }
  return site.index + (i - along(site.cell, axis)) * along(STRIDES, axis);
}

// The sign of the momentum along `axis` in that neighbour: −1 in the mirror of a wall.
fn mirror_sign(site: Site, axis: i32, offset: i32) -> f32 {
  if (!is_wall(axis) || offset == 0) { return 1.0; }
  let n = along(CELLS, axis);
  let i = along(site.cell, axis) + offset;
  if (n < abs(offset)) { return select(1.0, -1.0, (i + 2 * n * abs(offset)) % (2 * n) >= n); }
  return select(1.0, -1.0, i < 0 || i >= n);
}

fn mirrored(state: vec4f, site: Site, axis: i32, offset: i32) -> vec4f {
  return select(state, state * mirror_sign(site, axis, offset), vec4i(0, 1, 2, 3) == vec4i(axis));
}

// D f = Σ_j WEIGHTS[j] (f[i+j+1] − f[i−j−1]) / Δx, for j < REACH.
const WEIGHTS = select(vec2f(0.5, 0.0), vec2f(8.0, -1.0) / 12.0, REACH == 2);

// D·D annihilates a field that is constant on each sublattice.
const SUBLATTICES = RINGS.x * RINGS.y * RINGS.z;

fn sublattice(cell: vec3i) -> i32 {
  return dot(cell & (RINGS - 1), vec3i(1, RINGS.x, RINGS.x * RINGS.y));
}
