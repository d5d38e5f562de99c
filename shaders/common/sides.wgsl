// The neighbours of a cell in a box with nothing in it. The host writes the ghost rules of its sides.
// #include common/grid
// #include generated/ghosts

// The cells along each axis that a stencil may be wider than, and a large number along the others. Without that constant the compiler
// would keep a division for every neighbour.
const SHORT_CELLS: vec3i = FROM_HOST;

struct Neighbour {
  // The interior cell to read.
  index: i32,
  axis: i32,
  // 0 inside the domain, 1 beyond the upper side, −1 beyond the lower; more if the stencil is wider than the grid.
  crossings: i32,
}

fn neighbour(site: Site, axis: i32, offset: i32) -> Neighbour {
  if (offset == 0) { return Neighbour(site.index, axis, 0); }
  let n = along(CELLS, axis);
  let wraps = along(vec3i(WRAPS), axis) == 1;
  var i = along(site.cell, axis) + offset;
  var crossings: i32;
  let few = along(SHORT_CELLS, axis);
  if (few < abs(offset)) {
    crossings = (i + few * abs(offset)) / few - abs(offset);
    i = select((crossings + 1) * few - 1 - i, i - crossings * few, wraps || (crossings & 1) == 0);
  } else if (offset < 0) {
    crossings = select(0, -1, i < 0);
    i = select(i, select(-1 - i, i + n, wraps), i < 0);
  } else {
    crossings = select(0, 1, i >= n);
    i = select(i, select(2 * n - 1 - i, i - n, wraps), i >= n);
  }
  return Neighbour(site.index + (i - along(site.cell, axis)) * along(STRIDES, axis), axis, crossings);
}
