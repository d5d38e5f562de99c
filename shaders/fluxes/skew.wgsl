// The skew-symmetric flux through one face, as in src/cpu/collocated/fluxes.ts. Without shocks collocated/advect-skew is the faster.
// #include common/stencil

fn smooth_flux(cells: FaceCells, axis: i32) -> vec4f {
  var speeds: array<f32, FACE_CELLS>;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    speeds[k] = carrying_velocity(cells[k], axis);
  }
  var jump = vec4f();
  var carried = vec3f();
  for (var j = 0; j < SKEW_REACH; j++) { // unrolled
    jump += SKEW_DISSIPATION[j] * (cells[BELOW + 1 + j] - cells[BELOW - j]);
    // The pairs of cells j + 1 apart that lie on the two sides of the face.
    for (var m = 0; m < SKEW_REACH; m++) { // unrolled
      const LOW = BELOW - min(m, j);
      if (m <= j) { carried += (0.5 * SKEW_DERIVATIVE[j] * (speeds[LOW] + speeds[LOW + j + 1])) * (cells[LOW] + cells[LOW + j + 1]).xyz; }
    }
  }
  return vec4f(carried, 0.0) - max(abs(speeds[BELOW]), abs(speeds[BELOW + 1])) * jump;
}
