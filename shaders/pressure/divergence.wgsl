// The term D·(τ q̂ + Δt β qⁿ) of the pressure equation: the divergence of the flux of mass that is known.
// #include common/control
// #include common/difference
// #include common/read-state for start
// #include common/stage
// #include common/strip
// #include pressure/equation

// Whether β is not 0.
const WEIGHS_START: bool = FROM_HOST;

@group(0) @binding(1) var<storage, read> start: array<StateEntry>;

// The components of q̂ (in x) and of qⁿ (in y) along the axis.
fn differenced(at: Neighbour) -> vec4f {
  var normal = vec4f(normal_momentum_of(at), 0.0, 0.0, 0.0);
  if (WEIGHS_START) { normal.y = component(start_ghost(state_in_start(at.index), at).xyz, at.axis); }
  return normal;
}

fn known_divergence(site: Site, factor: Factors) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let change = central_difference(site, axis);
    var weighed = factor.momentum * change.x;
    if (WEIGHS_START) { weighed += factor.startMomentum * change.y; }
    sum += settings.inverseWidths[axis] * weighed;
  }
  return sum;
}
