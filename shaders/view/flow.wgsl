// The velocity and its differences, for what is shown of a state.
// #include common/gas
// #include common/grid
// #include common/state

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

fn velocity_at(index: i32) -> vec3f {
  let state = unpack(stage[index]);
  return state.xyz / density(state.w);
}

// D_axis u
fn velocity_slope(site: Site, axis: i32) -> vec3f {
  var ahead = velocity_at(neighbour(site, axis, 1));
  var behind = velocity_at(neighbour(site, axis, -1));
  ahead[axis] *= mirror_sign(site, axis, 1);
  behind[axis] *= mirror_sign(site, axis, -1);
  return 0.5 * settings.inverseWidths[axis] * (ahead - behind);
}

fn divergence_at(site: Site) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    sum += velocity_slope(site, axis)[axis];
  }
  return sum;
}
