// The divergence term of the pressure equation. From the host: WEIGHS_START, whether β is not 0.
// #include common/control
// #include common/run
// #include common/state
// #include pressure/equation

@group(0) @binding(0) var<storage, read> stage: array<Stored>;
@group(0) @binding(1) var<storage, read> start: array<Stored>;

fn outflow(site: Site, factor: Factors) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    for (var j = 0; j < REACH; j++) { // unrolled
      let ahead = neighbour(site, axis, j + 1);
      let behind = neighbour(site, axis, -j - 1);
      let signs = vec2f(mirror_sign(site, axis, j + 1), mirror_sign(site, axis, -j - 1));
      var difference = factor.momentum * (signs.x * stage[ahead][axis] - signs.y * stage[behind][axis]);
      if (WEIGHS_START) {
        difference += factor.startMomentum * (signs.x * start[ahead][axis] - signs.y * start[behind][axis]);
      }
      sum += WEIGHTS[j] * settings.inverseWidths[axis] * difference;
    }
  }
  return sum;
}
