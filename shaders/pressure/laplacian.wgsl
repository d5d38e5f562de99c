// The wide Laplacian D·D of `operand`, which the including kernel binds.
// #include common/grid
// #include common/settings

// The weights of the cells 1 to 4 away.
const CURVATURE = select(vec4f(0.0, 0.25, 0.0, 0.0), vec4f(16.0, 64.0, -16.0, 1.0) / 144.0, REACH == 2);
const DISTANCES = 4;

fn laplacian(site: Site, centre: f32) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    for (var j = 0; j < DISTANCES; j++) { // unrolled
      if (CURVATURE[j] != 0.0) {
        let curvature = (operand[neighbour(site, axis, j + 1)] - centre) + (operand[neighbour(site, axis, -j - 1)] - centre);
        sum += CURVATURE[j] * settings.inverseWidths[axis] * settings.inverseWidths[axis] * curvature;
      }
    }
  }
  return sum;
}
