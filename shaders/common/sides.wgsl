// The one way in which a stencil reaches a cell's neighbours, as in src/model/sides.ts. Beyond a side the neighbour is
// a ghost: a · interior + b. The host writes that rule as one function for each variable, such as
//
//     fn pressure_ghost(interior: f32, at: Neighbour) -> f32
//
// and likewise sigma_ghost, tracer_ghost, state_ghost (q, σ), flow_ghost (u, σ) and viscous_flow_ghost.
// #include common/grid
// #include generated/ghosts

// Whether each axis is periodic. Any other side reads the ghost's mirror image.
const WRAPS: vec3<bool> = FROM_HOST;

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
  if (n < abs(offset)) {
    crossings = (i + n * abs(offset)) / n - abs(offset);
    i = select((crossings + 1) * n - 1 - i, i - crossings * n, wraps || (crossings & 1) == 0);
  } else if (offset < 0) {
    crossings = select(0, -1, i < 0);
    i = select(i, select(-1 - i, i + n, wraps), i < 0);
  } else {
    crossings = select(0, 1, i >= n);
    i = select(i, select(2 * n - 1 - i, i - n, wraps), i >= n);
  }
  return Neighbour(site.index + (i - along(site.cell, axis)) * along(STRIDES, axis), axis, crossings);
}
