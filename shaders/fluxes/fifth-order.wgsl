// The split flux of fifth order.
// #include collocated/reconstruct

// Values are point values. The flux splits into (F ± αW)/2, and each half is reconstructed from upwind.
fn smooth_flux(cells: FaceCells, axis: i32) -> vec4f {
  let alpha = max(physical_flux(cells[2], axis).speed, physical_flux(cells[3], axis).speed);
  var up: FaceCells;
  var down: FaceCells;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    let flux = physical_flux(cells[k], axis).value;
    up[k] = 0.5 * (flux + alpha * cells[k]);
    down[k] = 0.5 * (flux - alpha * cells[k]);
  }
  return upwind_fifth(up[0], up[1], up[2], up[3], up[4], axis) + upwind_fifth(down[5], down[4], down[3], down[2], down[1], axis);
}
