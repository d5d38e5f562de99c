// Implicit diffusion of a tracer, as in src/cpu/staggered/diffusion.ts. Between the two kernels, shaders/elliptic solves for the change.
// #include common/strip
// #include elliptic/levels
// #include reductions/maxima
// #include staggered/conductance for sought
// #include staggered/stage

const TRACER_REDUCTION: f32 = FROM_HOST;

struct Tracer {
  // 1 along the axes whose lower, and upper, side holds it at a value.
  heldBelow: vec3f,
  number: i32,
  heldAbove: vec3f,
  diffusivity: f32,
  lowest: f32,
  highest: f32,
}

@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
@group(0) @binding(3) var<storage, read> solution: array<f32>;
@group(0) @binding(6) var<uniform> tracer: Tracer;

fn value_in(place: vec3i) -> f32 {
  let own = at(TRACER + tracer.number, place);
  if (!is_inside(place)) { return sought[own]; }
  return latest[own];
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn linearise(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  var allowed = 0.0;
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    let value = value_in(place);
    let mass = volume_of(place) * sought_density(place);
    var residual = mass * (sought[at(TRACER + tracer.number, place)] - value);
    if (stage.isLast == 1u) { residual += drag[at(DIFFUSED + tracer.number, place)]; }
    var whole = mass;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let lower = below(place, axis);
      let upper = above(place, axis);
      let conducts = select(vec2f(tracer.heldBelow[axis], tracer.heldAbove[axis]), vec2f(1), vec2(is_inside(lower), is_inside(upper)));
      let weights = tau() * tracer.diffusivity * conducts * vec2f(sought_tracer_conductance(axis, place), sought_tracer_conductance(axis, upper));
      store_weights(FINEST, place, axis, weights);
      residual += dot(weights, vec2f(value_in(lower), value_in(upper)) - value);
      whole += weights.x + weights.y;
    }
    let size = abs(residual) * store_equation(place, mass, whole, residual);
    allowed = max(allowed, max(TRACER_REDUCTION * size, 1e-9 * abs(value)));
  }
  raise(ALLOWED_RESIDUAL, allowed);
  finish_maxima(invocation);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn correct(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    let own = at(TRACER + tracer.number, place);
    let change = solution[at(0, place)];
    let gained = levels[slot(FINEST, DIAGONAL, place)] * (value_in(place) - sought[own] + change);
    let before = select(0.0, drag[at(DIFFUSED + tracer.number, place)], stage.earlierWeight != 0.0);
    drag[at(DIFFUSED + tracer.number, place)] = before + stage.weight / stage.diagonal * gained;
    let value = value_in(place) + change;
    sought[own] = select(0.0, select(value, clamp(value, tracer.lowest, tracer.highest), stage.isLast == 1u), fraction_of(place) > 0.0);
  }
}
