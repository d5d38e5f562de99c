// The cells of the grid, in one to three dimensions. A site is a cell, known both by its place and by its flat index.

const DIM: i32 = FROM_HOST;
// 1 along an axis that the grid lacks.
const CELLS: vec3i = FROM_HOST;
// Whether each axis is periodic.
const WRAPS: vec3<bool> = FROM_HOST;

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

fn site_at(cell: vec3i) -> Site {
  return Site(cell, dot(cell, STRIDES));
}

fn site_of(index: i32) -> Site {
  return Site(vec3i(index % CELLS.x, index / CELLS.x % CELLS.y, index / STRIDES.z), index);
}

// Cell `i` of the line through `site` along `axis`.
fn moved_to(site: Site, axis: i32, i: i32) -> Site {
  return site_at(select(site.cell, vec3i(i), vec3i(0, 1, 2) == vec3i(axis)));
}

// The number of that line, and so of the face in which it ends at a side.
fn face_number(site: Site, axis: i32) -> i32 {
  let isAlong = vec3i(0, 1, 2) == vec3i(axis);
  let faces = select(CELLS, vec3i(1), isAlong);
  return dot(select(site.cell, vec3i(), isAlong), vec3i(1, faces.x, faces.x * faces.y));
}
