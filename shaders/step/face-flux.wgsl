// The numerical flux through one face, for every scheme: second or fifth order, with or without the shock switch.
// #include common/control
// #include common/stage
// #include step/flux
// #include step/reconstruct
// #include step/shock-switch

const FIFTH_ORDER: bool = FROM_HOST;

// The three cells on each side of a face.
const FACE_CELLS = 6;
alias FaceCells = array<vec4f, FACE_CELLS>;

// Those round the lower face of the cell `offset` along `axis`.
fn cells_round_face(site: Site, axis: i32, offset: i32) -> FaceCells {
  var cells: FaceCells;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    cells[k] = state_of(neighbour(site, axis, offset + k - 3));
  }
  return cells;
}

// Values are point values. The flux splits into (F ± αW)/2, and each half is reconstructed from upwind.
fn fifth_order_flux(cells: FaceCells, axis: i32) -> vec4f {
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

fn face_flux(cells: FaceCells, axis: i32) -> vec4f {
  var flux: vec4f;
  if (FIFTH_ORDER) {
    flux = fifth_order_flux(cells, axis);
  } else {
    let minus = cells[2] + 0.5 * rise(cells[1], cells[2], cells[3], axis);
    flux = rusanov(minus, cells[3] - 0.5 * rise(cells[2], cells[3], cells[4], axis), 0.0, axis);
  }
  if (!SHOCKS) { return flux; }

  // At a jump of the density the flux turns into the first-order one, whose dissipation includes the speed of sound.
  var share = max(shock_switch(cells[1], cells[2], cells[3], axis), shock_switch(cells[2], cells[3], cells[4], axis));
  if (FIFTH_ORDER) {
    var range = vec2f(cells[0].w, -cells[0].w);
    for (var k = 0; k < FACE_CELLS; k++) { // unrolled
      range = max(range, vec2f(cells[k].w, -cells[k].w));
    }
    share = max(share, contrast_switch(inertia(range.x) / inertia(-range.y)));
  }
  let sound = select(max(sound_speed(cells[2].w), sound_speed(cells[3].w)), 0.0, EXPLICIT_SOUND);
  // A jump may form within a step that was chosen without it, so the added speed is held to what Δt can bear.
  let stable = 1.0 / max(2.0 * settings.flowDimensions * control.dt * component(settings.inverseWidths, axis) * share, 1e-12);
  // At a strong jump a reconstructed density can be 0. The flux from it is then no number, even with a weight of 0.
  return select((1.0 - share) * flux, vec4f(), share > 0.999999) + share * rusanov(cells[2], cells[3], min(sound, stable), axis);
}
