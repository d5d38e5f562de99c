// The flow and its slopes, for what is shown of a state.
// #include common/difference
// #include common/stage

fn differenced(at: Neighbour) -> vec4f {
  return flow_ghost(flow_in(at.index), at);
}

fn stretches_at(site: Site) -> vec3f {
  return vec3f(1);
}

// D u in xyz and D σ in w, along `axis`.
fn slopes(site: Site, axis: i32) -> vec4f {
  return component(settings.inverseWidths, axis) * central_difference(site, axis);
}

fn divergence_at(site: Site) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    sum += slopes(site, axis)[axis];
  }
  return sum;
}
