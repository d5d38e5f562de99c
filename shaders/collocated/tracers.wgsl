// One stage's part in moving the concentrations φ, as in src/cpu/collocated/tracers.ts: with the very mass fluxes that moved ρ,
// and in differences of φ, so that ρφ is conserved and a uniform φ stays so.
// #include common/read-state for finished
// #include common/stencil
// #include common/strip
// #include collocated/diffusion
// #include collocated/face-flux

const TRACERS: i32 = FROM_HOST;
const STAGES: i32 = FROM_HOST;
const DIFFUSES: bool = FROM_HOST;

// `tracers` holds blocks of all the tracers: φⁿ and φⁿ⁺¹ in turn in the first two, then φ of each stage but the first.
struct Turn {
  // The number of the stage, and the block of φⁿ.
  number: i32,
  startBlock: i32,
  // The weights of this stage in the result, and in each later stage.
  explicitWeight: f32,
  implicitWeight: f32,
  laterWeights: array<vec4f, 3>,
}

@group(0) @binding(1) var<storage, read> finished: array<StateEntry>;
@group(0) @binding(2) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(3) var<uniform> turn: Turn;

// The mass flux through a face in the explicit (x) and in the implicit (y) part of the scheme.
fn mass_fluxes(cells: FaceCells, axis: i32) -> vec2f {
  var central = vec4f();
  for (var j = 0; j < REACH; j++) { // unrolled
    central += FACE_VALUE[j] * (cells[BELOW - j] + cells[BELOW + 1 + j]);
  }
  return vec2f(settings.machSquared * face_flux(cells, axis).w, select(component(central.xyz, axis), 0.0, EXPLICIT_SOUND));
}

// Half of van Leer's monotonised central rise, which makes no new extremum.
fn half_rise(behind: f32, centre: f32, ahead: f32) -> f32 {
  let least = min(min(abs(centre - behind), abs(ahead - centre)), 0.25 * abs(ahead - behind));
  return 0.5 * (sign(centre - behind) + sign(ahead - centre)) * least;
}

// `field` is the index at which one tracer starts in `tracers`.
fn tracer_of(field: i32, at: Neighbour) -> f32 {
  return tracer_ghost(tracers[field + at.index], at);
}

// Adds a change to a block, which the first stage starts from `start`.
fn add(index: i32, start: f32, change: f32) {
  tracers[index] = select(tracers[index], start, turn.number == 0) + change;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let valuesInBlock = TRACERS * CELL_COUNT;
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;
  let own = select(turn.number + 1, turn.startBlock, turn.number == 0) * valuesInBlock;

  for (var site = strip.first; within(strip, site); site = next(site)) {
    // Δt m/Δx, through the lower (xy) and the upper (zw) face along each axis.
    var masses: array<vec4f, DIM>;
    var massGain = vec2f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      masses[axis] = ratios[axis] * vec4f(mass_fluxes(cells_round_face(site, axis, 0), axis), mass_fluxes(cells_round_face(site, axis, 1), axis));
      massGain += masses[axis].xy - masses[axis].zw;
    }

    for (var field = 0; field < valuesInBlock; field += CELL_COUNT) {
      let centre = tracers[own + field + site.index];
      var gain = vec2f();
      for (var axis = 0; axis < DIM; axis++) { // unrolled
        let behind = tracer_of(own + field, neighbour(site, axis, -1)) - centre;
        let ahead = tracer_of(own + field, neighbour(site, axis, 1)) - centre;
        let fromBehind = behind + half_rise(tracer_of(own + field, neighbour(site, axis, -2)) - centre, behind, 0.0);
        let fromAhead = ahead - half_rise(0.0, ahead, tracer_of(own + field, neighbour(site, axis, 2)) - centre);
        let inner = half_rise(behind, 0.0, ahead);
        let carried = masses[axis] * select(vec4f(-inner, -inner, fromAhead, fromAhead), vec4f(fromBehind, fromBehind, inner, inner), masses[axis] >= vec4f());
        gain += carried.xy - carried.zw;
        if (DIFFUSES) { gain.x += control.dt * diffusion_along(site, axis, field / CELL_COUNT, centre, vec2f(behind, ahead)); }
      }

      let at = field + site.index;
      let start = tracers[turn.startBlock * valuesInBlock + at];
      let advective = (gain.x + gain.y) / density_in(site.index);
      for (var later = turn.number + 1; later < STAGES; later++) {
        add((later + 1) * valuesInBlock + at, start, turn.laterWeights[later / 4][later % 4] * advective);
      }
      let conserved = dot(vec2f(turn.explicitWeight, turn.implicitWeight), gain + (centre - start) * massGain);
      // The block of the result collects ρⁿ⁺¹ times the change, until the last stage knows that density.
      let result = (1 - turn.startBlock) * valuesInBlock + at;
      add(result, 0.0, conserved);
      if (turn.number == STAGES - 1) { tracers[result] = start + tracers[result] / inertia(sigma_in_finished(site.index)); }
    }
  }
}
