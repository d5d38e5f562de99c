// The flow as a force feels it beside walls: see `WALL_SHARES` in src/scheme/wall-weights.ts.
// #include common/sides
// #include common/stage
// #include common/stencil

const WALL_SHARES: array<f32, 2> = FROM_HOST;
// The `wallWeights` of lines of 1 to REACH cells, each filled up to REACH.
const WALL_WEIGHTS: array<f32, REACH * REACH> = FROM_HOST;

// What one end of the site's line adds to its momentum along the axis.
fn felt_from_end(site: Site, axis: i32, upper: i32) -> f32 {
  let count = along(CELLS, axis);
  let distance = select(along(site.cell, axis), count - 1 - along(site.cell, axis), upper == 1);
  if (distance > 1 || along(vec3i(WRAPS), axis) == 1) { return 0.0; }
  var hidden = 0.0;
  for (var i = 0; i < min(count, REACH); i++) {
    let at = neighbour(site, axis, (2 * upper - 1) * (distance - i));
    hidden += WALL_WEIGHTS[(min(count, REACH) - 1) * REACH + i] * state_in_stage(at.index)[axis];
  }
  return hidden * (WALL_SHARES[distance] + select(0.0, WALL_SHARES[1], count == 1));
}

fn felt_flow(index: i32) -> vec4f {
  var flow = flow_in(index);
  let site = site_of(index);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    flow[axis] += (felt_from_end(site, axis, 0) + felt_from_end(site, axis, 1)) / density_in(index);
  }
  return flow;
}
