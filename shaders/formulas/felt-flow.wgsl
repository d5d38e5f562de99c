// The flow as a force feels it beside walls: see `WALL_SHARES` in src/scheme/wall-weights.ts.
// #include common/sides
// #include common/stage
// #include common/stencil

const WALL_SHARES: array<f32, 2> = FROM_HOST;
// The `wallWeights` of runs of 1 to REACH cells, each filled up to REACH.
const WALL_WEIGHTS: array<f32, REACH * REACH> = FROM_HOST;

// What one end of the site's run adds to its momentum along the axis.
fn felt_from_end(site: Site, axis: i32, upper: i32) -> f32 {
  let room = room_along(site, axis);
  let distance = room[upper];
  if (distance > 1 || ends_at_opening(site, axis, upper == 1)) { return 0.0; }
  let count = room.x + room.y + 1;
  var hidden = 0.0;
  for (var i = 0; i < min(count, REACH); i++) {
    let at = neighbour(site, axis, (2 * upper - 1) * (distance - i));
    hidden += WALL_WEIGHTS[(min(count, REACH) - 1) * REACH + i] * state_in_stage(at.index)[axis];
  }
  return hidden * (WALL_SHARES[distance] + select(0.0, WALL_SHARES[1], count == 1));
}

fn felt_flow(index: i32) -> vec4f {
  var flow = flow_in(index);
  if (is_skipped(index)) { return flow; }
  let site = site_of(index);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    flow[axis] += (felt_from_end(site, axis, 0) + felt_from_end(site, axis, 1)) / density_in(index);
  }
  return flow;
}
