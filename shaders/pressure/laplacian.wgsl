// The wide Laplacian D·D of `operand`, which the including kernel binds.
// #include common/settings
// #include common/sides

// The weights of the cells 1, 2, … away: see `laplacianWeights` in src/scheme/stencils.ts.
const LAPLACIAN_REACH: i32 = FROM_HOST;
const LAPLACIAN: array<f32, LAPLACIAN_REACH> = FROM_HOST;

fn operand_of(at: Neighbour) -> f32 {
  return pressure_ghost(operand[at.index], at);
}

fn laplacian(site: Site, centre: f32) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    for (var j = 0; j < LAPLACIAN_REACH; j++) { // unrolled
      if (LAPLACIAN[j] != 0.0) {
        let curvature = (operand_of(neighbour(site, axis, j + 1)) - centre) + (operand_of(neighbour(site, axis, -j - 1)) - centre);
        sum += LAPLACIAN[j] * settings.inverseWidths[axis] * settings.inverseWidths[axis] * curvature;
      }
    }
  }
  return sum;
}
