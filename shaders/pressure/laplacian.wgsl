// The wide Laplacian D·D of `operand`, which the including kernel binds.
// #include common/grid
// #include common/settings

fn laplacian(site: Site, centre: f32) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let curvature = (operand[neighbour(site, axis, 2)] - centre) + (operand[neighbour(site, axis, -2)] - centre);
    sum += 0.25 * settings.inverseWidths[axis] * settings.inverseWidths[axis] * curvature;
  }
  return sum;
}
