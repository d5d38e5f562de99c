// The numerical flux through one face, for every scheme, with or without the shock switch. The host includes the file
// of shaders/fluxes/ that applies, for its `smooth_flux`.
// #include common/control
// #include common/stage
// #include generated/smoothFlux
// #include collocated/flux
// #include collocated/shock-switch

// The cells that the flux reads, half of them on each side of the face, and the number of the one just below it.
const FACE_CELLS: i32 = FROM_HOST;
const BELOW = FACE_CELLS / 2 - 1;
alias FaceCells = array<vec4f, FACE_CELLS>;

// Those round the lower face of the cell `offset` along `axis`.
fn cells_round_face(site: Site, axis: i32, offset: i32) -> FaceCells {
  var cells: FaceCells;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    cells[k] = state_of(neighbour(site, axis, offset + k - 1 - BELOW));
  }
  return cells;
}

fn face_flux(cells: FaceCells, axis: i32) -> vec4f {
  let flux = smooth_flux(cells, axis);
  if (!SHOCKS) { return flux; }

  // At a jump of the density the flux turns into the first-order one, whose dissipation includes the speed of sound.
  var share = max(shock_switch(cells[BELOW - 1], cells[BELOW], cells[BELOW + 1], axis), shock_switch(cells[BELOW], cells[BELOW + 1], cells[BELOW + 2], axis));
  if (FLUX != MUSCL) {
    var range = vec2f(cells[0].w, -cells[0].w);
    for (var k = 0; k < FACE_CELLS; k++) { // unrolled
      range = max(range, vec2f(cells[k].w, -cells[k].w));
    }
    share = max(share, contrast_switch(inertia(range.x) / inertia(-range.y)));
  }
  let sound = select(max(sound_speed(cells[BELOW].w), sound_speed(cells[BELOW + 1].w)), 0.0, EXPLICIT_SOUND);
  // A jump may form within a step that was chosen without it, so the added speed is held to what Δt can bear.
  let stable = 1.0 / max(2.0 * settings.flowDimensions * control.dt * component(settings.inverseWidths, axis) * share, 1e-12);
  // At a strong jump a reconstructed density can be 0. The flux from it is then no number, even with a weight of 0.
  return select((1.0 - share) * flux, vec4f(), share > 0.999999) + share * rusanov(cells[BELOW], cells[BELOW + 1], min(sound, stable), axis);
}
