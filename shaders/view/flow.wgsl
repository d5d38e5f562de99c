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
  var sum = vec4f();
  for (var j = 0; j < REACH; j++) { // unrolled
    let ahead = mirrored(vec4f(velocity_at(neighbour(site, axis, j + 1)), 0.0), site, axis, j + 1);
    sum += WEIGHTS[j] * (ahead - mirrored(vec4f(velocity_at(neighbour(site, axis, -j - 1)), 0.0), site, axis, -j - 1));
  }
  return component(settings.inverseWidths, axis) * sum.xyz;
}

fn divergence_at(site: Site) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    sum += velocity_slope(site, axis)[axis];
  }
  return sum;
}
