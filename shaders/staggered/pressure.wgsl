// A Newton step on the mass equation of a stage, as in src/cpu/staggered/pressure.ts. Between the two kernels, shaders/elliptic solves it.
// #include common/active-strip
// #include common/faults
// #include elliptic/levels
// #include reductions/maxima
// #include staggered/enthalpy
// #include staggered/read-flow for latest
// #include staggered/read-flow for sought
// #include staggered/read-flow for start
// #include staggered/stage
// #include staggered/supplied

const REPAID: f32 = FROM_HOST;
let PRESSURE_GROUNDING: f32 = FROM_HOST;
const ROUNDINGS: f32 = FROM_HOST;
// The share of a term that f32 cannot vouch for.
const NOISE = ROUNDINGS * 1.2e-7;

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
@group(0) @binding(3) var<storage, read> solution: array<f32>;

// How much velocity a unit of grad ψ takes from a face.
fn response(axis: i32, face: vec3i) -> f32 {
  if (WETS) { return drag[at(RESPONSE + axis, face)]; }
  var friction = 0.0;
  if (!SOLVES_VISCOSITY || is_on_side(axis, face)) { friction = friction_on(axis, face).x; }
  if (SOLVES_VISCOSITY) { friction += drag[at(RESISTANCE + axis, face)]; }
  return select(0.0, tau() / (1.0 + tau() * friction), has(code_of(axis, face), SOLVED_FACE) && sought_open(axis, face) > 0.0);
}

// The mass that a face moves in x, its weight in y, and its speed in z.
fn terms_of(axis: i32, face: vec3i) -> vec3f {
  let code = code_of(axis, face);
  let passage = aperture_of(code) * latest_section_or(axis, face, 0.0);
  let velocity = sought[at(VELOCITY + axis, face)];
  let open = sought_open(axis, face);
  let weight = tau() * response(axis, face) * passage * open * area_of(axis, face) * gradient(axis, face, component(settings.inverseWidths, axis));
  return select(vec3f(), vec3f(moved_mass(axis, face, passage, open * velocity), weight, abs(velocity)), has(code, PASSABLE_FACE) && passage > 0.0);
}

// The volume that the bodies which move give up to the fluid of a cell.
fn vacated_in(place: vec3i) -> f32 {
  if (!MOVES) { return 0.0; }
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    sum += drag[at(SWEPT + axis, above(place, axis))] - drag[at(SWEPT + axis, place)];
  }
  return fraction_of(place) * sum;
}

// The stress ν div u that goes with a unit of mass.
fn stress_in(place: vec3i) -> f32 {
  let mass = size_of(place) * latest_density(place);
  return select(0.0, settings.viscosity / (tau() * mass), sought_openness(place) * fraction_of(place) * mass > 0.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn linearise(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING && control.phase != UPDATING) { return; }
  var excess = 0.0;
  var speed = 0.0;
  // Along the strip, one cell's upper face is the next one's lower.
  var passed = terms_of(STRIP_AXIS, strip.first.cell);
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    var residual = REPAID * stage.share * start[at(OWED, place)];
    if (!WETS && WEIGHS_EARLIER && stage.isLast == 1u) { residual -= latest[at(OWED, place)]; }
    let openness = sought_openness(place);
    let vacated = vacated_in(place);
    if (MOVES) { residual -= vacated * start_density(place); }
    // The size of the terms, and the diagonal.
    var own = vec2f();
    if (!IS_UNIFORM) {
      let capacity = settings.compressibility * max(openness * volume_of(place), vacated);
      let law = sigma_and_slope(sought[at(ENTHALPY, place)], rest_of(place));
      residual += capacity * (start_sigma(place) - law.x);
      own = capacity * abs(law);
    }
    if (WETS) { residual += dot(supplies_in(place), vec2f(1)); }
    var whole = 0.0;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      var lower = passed;
      let upper = terms_of(axis, above(place, axis));
      if (axis == STRIP_AXIS) { passed = upper; } else { lower = terms_of(axis, place); }
      store_weights(FINEST, place, axis, vec2f(lower.y, upper.y));
      residual += lower.x - upper.x;
      own.x += abs(lower.x);
      whole += lower.y + upper.y;
      speed = max(speed, max(lower.z, upper.z));
    }
    if (openness == 0.0) {
      residual = 0.0;
      own = vec2f();
    }
    if (SOLVES_VISCOSITY) {
      let kept = 1.0 / (1.0 + stress_in(place) * own.y);
      residual *= kept;
      own *= kept;
      drag[at(SHIFT, place)] = stress_in(place) * residual;
    }
    own.y += PRESSURE_GROUNDING * whole;
    let inverse = store_equation(place, own.y, whole + own.y, residual);
    check_overflow(site.index, vec4f(residual, speed, whole, 0.0));
    excess = max(excess, (abs(residual) - NOISE * own.x) * inverse);
  }
  report_faults();
  raise(RESIDUAL_SIZE, excess);
  raise(ALLOWED_RESIDUAL, max(settings.pressureTolerance, NOISE) * speed / (2.0 * f32(DIM) * tau() * max(settings.largestInverseWidth, 1e-9)));
  finish_maxima(invocation);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn correct(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != UPDATING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let change = solution[at(0, site.cell)];
    var psi = sought[at(ENTHALPY, site.cell)] + change;
    if (SOLVES_VISCOSITY && is_inside(site.cell)) {
      psi += drag[at(SHIFT, site.cell)] - stress_in(site.cell) * levels[slot(FINEST, DIAGONAL, site.cell)] * change;
    }
    sought[at(ENTHALPY, site.cell)] = select(psi, max(psi, dry_enthalpy(site.cell)), WETS && is_inside(site.cell));
    // Within a step, OWED holds `StageWork.deferred`.
    if (!WETS && WEIGHS_EARLIER && stage.weight != 0.0 && stage.isLast == 0u && is_inside(site.cell)) {
      var deferred = stage.weight / stage.diagonal * levels[slot(FINEST, RESIDUAL, site.cell)];
      if (stage.earlierWeight != 0.0) { deferred += latest[at(OWED, site.cell)]; }
      sought[at(OWED, site.cell)] = deferred;
    }
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let slope = gradient(axis, site.cell, change - solution[at(0, below(site.cell, axis))]);
      sought[at(VELOCITY + axis, site.cell)] -= response(axis, site.cell) * slope;
    }
  }
}
