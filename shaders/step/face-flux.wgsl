// The numerical flux through one face, for every scheme, with or without the shock switch. The host includes the file
// of shaders/fluxes/ that applies, for its `smooth_flux`.
// #include common/control
// #include common/stage
// #include generated/smoothFlux
// #include step/flux
// #include step/shock-switch

// The cells that the flux reads, half of them on each side of the face, and the number of the one just below it.
const FACE_CELLS: i32 = FROM_HOST;
const BELOW = FACE_CELLS / 2 - 1;
alias FaceCells = array<vec4f, FACE_CELLS>;
alias FaceRests = array<f32, FACE_CELLS>;

const LEVELS_FROM: f32 = FROM_HOST;
const LEVELS_FULLY: f32 = FROM_HOST;

// Their states, and their densities at rest.
struct RoundFace {
  cells: FaceCells,
  rests: FaceRests,
}

// Those round the lower face of the cell `offset` along `axis`.
fn round_face(site: Site, axis: i32, offset: i32) -> RoundFace {
  var around: RoundFace;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    let at = neighbour(site, axis, offset + k - 1 - BELOW);
    around.cells[k] = state_of(at);
    around.rests[k] = rest_at(at.index);
  }
  return around;
}

// The highest of their densities over the lowest.
fn density_ratio(around: RoundFace) -> f32 {
  var range = vec2f(0.0, -1e30);
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    range = max(range, inertia_over(around.rests[k], around.cells[k].w) * vec2f(1.0, -1.0));
  }
  return -range.x / range.y;
}

// The lower squared Mach number across the face of its two cells.
fn mach_squared_on(around: RoundFace, axis: i32) -> f32 {
  var least = 1e30;
  for (var k = BELOW; k < BELOW + 2; k++) { // unrolled
    let cell = around.cells[k];
    let speed = component(cell.xyz, axis) / inertia_over(around.rests[k], cell.w);
    least = min(least, settings.machSquared * speed * speed / stiffness_over(around.rests[k], cell.w));
  }
  return least;
}

// See src/scheme/levelling.ts.
fn levelled(around: RoundFace, machSquared: f32) -> RoundFace {
  let follows = saturate(machSquared - 0.5);
  var share = 1.0;
  if (FLUX != MUSCL) { share = saturate((density_ratio(around) - LEVELS_FROM) / (LEVELS_FULLY - LEVELS_FROM)); }
  let rests = vec2f(around.rests[BELOW], around.rests[BELOW + 1]);
  let below = inertia_over(rests.x, around.cells[BELOW].w);
  let above = inertia_over(rests.y, around.cells[BELOW + 1].w);
  let onFace = 0.5 * (rests.x + rests.y - max(0.0, (rests.y - rests.x) * (above - below)) / (below + above));
  var seen: RoundFace;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    let cell = around.cells[k];
    let shifted = follows * (onFace - around.rests[k]);
    let raised = mix(around.rests[k], onFace, (1.0 - follows) * share);
    seen.rests[k] = raised + shifted;
    let momentum = cell.xyz * (inertia_over(raised, cell.w) / inertia_over(around.rests[k], cell.w));
    seen.cells[k] = vec4f(momentum, cell.w - shifted / max(settings.machSquared, 1e-30));
  }
  return seen;
}

fn face_flux(around: RoundFace, axis: i32) -> vec4f {
  var seen = around;
  var groundKinks = vec2f();
  if (HAS_TERRAIN) {
    let machSquared = mach_squared_on(around, axis);
    seen = levelled(around, machSquared);
    let ground = vec4f(around.rests[BELOW - 1], around.rests[BELOW], around.rests[BELOW + 1], around.rests[BELOW + 2]);
    groundKinks = 2.0 * min(1.0, machSquared) * abs(ground.xy - 2.0 * ground.yz + ground.zw);
  }
  let cells = seen.cells;
  let flux = smooth_flux(cells, seen.rests, axis);
  if (!SHOCKS) { return flux; }

  // At a jump of the density the flux turns into the first-order one, whose dissipation includes the speed of sound.
  let rests = vec4f(seen.rests[BELOW - 1], seen.rests[BELOW], seen.rests[BELOW + 1], seen.rests[BELOW + 2]);
  var share = max(shock_switch(cells[BELOW - 1], cells[BELOW], cells[BELOW + 1], rests.xyz, groundKinks.x, axis), shock_switch(cells[BELOW], cells[BELOW + 1], cells[BELOW + 2], rests.yzw, groundKinks.y, axis));
  if (FLUX != MUSCL) { share = max(share, contrast_switch(density_ratio(seen))); }
  let sound = select(max(sound_speed(rests.y, cells[BELOW].w), sound_speed(rests.z, cells[BELOW + 1].w)), 0.0, EXPLICIT_SOUND);
  // A jump may form within a step that was chosen without it, so the added speed is held to what Δt can bear.
  let stable = 1.0 / max(2.0 * settings.flowDimensions * control.dt * component(settings.inverseWidths, axis) * share, 1e-12);
  // At a strong jump a reconstructed density can be 0. The flux from it is then no number, even with a weight of 0.
  return select((1.0 - share) * flux, vec4f(), share > 0.999999) + share * rusanov(cells[BELOW], cells[BELOW + 1], rests.yz, min(sound, stable), axis);
}
