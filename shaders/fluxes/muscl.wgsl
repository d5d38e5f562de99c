// Rusanov's flux on MUSCL states.
// #include collocated/reconstruct

fn smooth_flux(cells: FaceCells, axis: i32) -> vec4f {
  let minus = cells[1] + 0.5 * rise(cells[0], cells[1], cells[2], axis);
  return rusanov(minus, cells[2] - 0.5 * rise(cells[1], cells[2], cells[3], axis), 0.0, axis);
}
