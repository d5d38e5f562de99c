// The cells of the grid, in one to three dimensions. A site is a cell, known both by its place and by its flat index.

const DIM: i32 = FROM_HOST;
// 1 along an axis that the grid lacks.
let CELLS: vec3i = FROM_HOST;
// Whether each axis is periodic.
const WRAPS: vec3<bool> = FROM_HOST;

let STRIDES = vec3i(1, CELLS.x, CELLS.x * CELLS.y);
let CELL_COUNT = CELLS.x * CELLS.y * CELLS.z;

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

// In a block of this `size`, with x fastest. Processors divide slowly, so this does not divide by the axes that the grid lacks.
fn place_among(size: vec3u, number: u32) -> vec3u {
  var rows = 0u;
  var layers = 0u;
  if (DIM > 1) { rows = number / size.x; }
  if (DIM > 2) { layers = rows / size.y; }
  return vec3u(number - rows * size.x, rows - layers * size.y, layers);
}

fn site_of(index: i32) -> Site {
  return Site(vec3i(place_among(vec3u(CELLS), u32(index))), index);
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
