// The flow and its slopes, for what is shown of a state.
// #include common/difference
// #include common/stage

fn differenced(at: Neighbour) -> vec4f {
  return flow_ghost(flow_in(at.index), at);
}

// D u in xyz and D σ in w, along `axis`.
fn slopes(site: Site, axis: i32) -> vec4f {
  return component(settings.inverseWidths, axis) * central_difference(site, axis);
}

fn momentum_slope(site: Site, axis: i32) -> f32 {
  var sum = 0.0;
  for (var j = 0; j < REACH; j++) { // unrolled
    sum += DERIVATIVE[j] * (normal_momentum_of(neighbour(site, axis, j + 1)) - normal_momentum_of(neighbour(site, axis, -j - 1)));
  }
  return component(settings.inverseWidths, axis) * sum;
}

// As `shownDivergence` in src/cpu/differences.ts.
fn divergence_at(site: Site) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    if (HAS_TERRAIN) { sum += momentum_slope(site, axis) / density_in(site.index); } else { sum += slopes(site, axis)[axis]; }
  }
  return select(0.0, sum, is_clear(site.index));
}
