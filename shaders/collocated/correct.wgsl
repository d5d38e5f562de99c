// The velocity correction q = q̂ − τ Dπ, which with the new σ completes a stage.
// #include common/control
// #include common/difference
// #include common/read-state for stage
// #include common/write-state for stage
// #include pressure/latest-sigma
// #include collocated/later-stages
// #include collocated/survey-cell

// False only while a tableau has more later stages than one dispatch can bind.
const COMPLETES_STAGE: bool = FROM_HOST;
// Whether this stage is the new solution, which is then surveyed in the same pass.
const ENDS_STEP: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read_write> stage: array<StateEntry>;
// π, up to a constant on each sublattice.
@group(0) @binding(1) var<storage, read> pi: array<f32>;
@group(0) @binding(2) var<storage, read> sigma: array<f32>;

fn differenced(at: Neighbour) -> vec4f {
  return vec4f(pressure_ghost(pi[at.index], at));
}

// Those of the sublattices next to the strip's own, along each axis.
var<private> neighbourShifts: vec3f;

// The new σ of a neighbour comes from the solve, as another invocation may not have stored it yet.
fn surveyed_sigma(site: Site, axis: i32, offset: i32) -> f32 {
  let at = neighbour(site, axis, offset);
  return sigma_ghost(latest_sigma(at.index, component(neighbourShifts, axis), 0.0), at);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  let ratios = control.dt * row.diagonal * settings.inverseWidths;
  let shift = shift_of(strip);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    if (ENDS_STEP) { neighbourShifts[axis] = control.sublattices[sublattice(strip.place + vec3i(vec3i(0, 1, 2) == vec3i(axis)))].x; }
  }

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let known = state_in_stage(site.index);
    let solved = latest_sigma(site.index, shift, known.w);
    check_density(site.index, inertia(solved));

    var change = vec4f(0.0, 0.0, 0.0, solved - known.w);
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      change[axis] = -ratios[axis] * central_difference(site, axis).x;
    }
    add_to_later_stages(site.index, vec4f(), change);
    let state = vec4f(known.xyz + change.xyz, solved);
    if (COMPLETES_STAGE) { store_in_stage(site.index, state); }
    if (ENDS_STEP) { survey_cell(site, state); }
  }
  report_faults();
  if (ENDS_STEP) { report_survey(invocation); }
}
