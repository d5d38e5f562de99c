// Moves the tracers with the mass of a stage, as in src/cpu/staggered/tracers.ts.
// #include common/strip
// #include staggered/conductance for latest
// #include staggered/read-flow for sought
// #include staggered/read-flow for start
// #include staggered/stage
// #include staggered/supplied
// #include staggered/upwind

struct Tracer {
  number: i32,
  lowest: f32,
  highest: f32,
  // 0 if its diffusion is implicit.
  diffusivity: f32,
  // Its value in rain and springs.
  clean: f32,
  // Before the last stage moves it, a dispatch finds the `limits`.
  findsLimits: u32,
}

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
// The shares of its further gains (x) and losses (y) that each cell has no room for. They stay 0 in a ghost.
@group(0) @binding(3) var<storage, read_write> limits: array<vec2f>;
@group(0) @binding(6) var<uniform> tracer: Tracer;

fn value_in(place: vec3i) -> f32 {
  return latest[at(TRACER + tracer.number, place)];
}

fn nearness_of(place: vec3i) -> f32 {
  return select(2.0, 1.0, is_inside(place));
}

// What a face passes upwards: the mass in x, the concentration that it is donated at in y, and in z the further flux.
fn passed_by(axis: i32, face: vec3i) -> vec3f {
  let lower = below(face, axis);
  let code = code_of(axis, face);
  let passage = aperture_of(code) * latest_section(axis, face);
  var mass = moved_mass(axis, face, passage, sought_open(axis, face) * sought_velocity(axis, face));
  if (MOVES) { mass += passage * drag[at(SWEPT + axis, face)]; }
  if (WETS && stage.isLast == 1u) { mass = drained_mass(axis, face); }
  let source = select(face, lower, mass > 0.0);
  let behind = select(above(face, axis), below(lower, axis), mass > 0.0);
  let values = vec2f(value_in(lower), value_in(face));
  let ends = select(values.yx, values, mass > 0.0);
  let donated = select(ends.x, start[at(TRACER + tracer.number, source)], is_inside(source));
  let hasBehind = is_inside(source) && has(code_of(axis, select(behind, source, mass > 0.0)), PASSABLE_FACE);
  let rise = select(0.0, koren(nearness_of(behind) * (ends.x - value_in(behind)), ends.y - ends.x), hasBehind);
  let diffused = control.dt * stage.share * tracer.diffusivity * latest_tracer_conductance(axis, face) * (values.y - values.x);
  // An outflow passes only what its mass carries.
  let sharpened = select(mass * rise - diffused, 0.0, is_on_side(axis, face) && has(code, SOLVED_FACE));
  return vec3f(mass, donated, select(0.0, mass * (ends.x - donated) + sharpened, aperture_of(code) > 0.0));
}

// What the limits leave of a further flux into a cell.
fn allowed(entering: f32, place: vec3i, other: vec3i) -> f32 {
  if (stage.isLast == 0u || tracer.findsLimits == 1u) { return entering; }
  let denied = max(limits[at(0, place)], limits[at(0, other)].yx);
  return entering * (1.0 - select(denied.y, denied.x, entering > 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    let old = start[at(TRACER + tracer.number, place)];
    var mass = volume_of(place) * start_density(place) + start[at(OWED, place)];
    var change = 0.0;
    // The further gains, and losses.
    var further = vec2f();
    // Unrolled, this would take SwiftShader twenty times as long to compile in 3D.
    for (var axis = 0; axis < DIM; axis++) {
      let lower = passed_by(axis, place);
      let upper = passed_by(axis, above(place, axis));
      let entering = vec2f(allowed(lower.z, place, below(place, axis)), allowed(-upper.z, place, above(place, axis)));
      mass += lower.x - upper.x;
      change += lower.x * (lower.y - old) - upper.x * (upper.y - old);
      further += max(vec2f(), vec2f(entering.x, -entering.x)) + max(vec2f(), vec2f(entering.y, -entering.y));
    }
    if (WETS && stage.isLast == 1u) {
      let supplies = supplies_in(place);
      mass += supplies.x + supplies.y;
      change += max(0.0, supplies.x) * (tracer.clean - old);
      if (IS_PIPED && supplies.y > 0.0) { change += supplies.y * (start[at(TRACER + tracer.number, other_end_of(place))] - old); }
    }
    // A dry cell keeps its value, and takes no more.
    let isDry = WETS && mass <= 0.0;
    let isOpen = fraction_of(place) > 0.0;
    if (tracer.findsLimits == 1u) {
      let room = select(mass * vec2f(tracer.highest - old, old - tracer.lowest) + vec2f(-change, change), vec2f(), isDry);
      limits[at(0, place)] = select(vec2f(), 1.0 - saturate(room / further), (further > vec2f()) & vec2(isOpen));
    } else {
      let value = old + select((change + further.x - further.y) / mass, 0.0, isDry);
      sought[at(TRACER + tracer.number, place)] = select(0.0, select(value, clamp(value, tracer.lowest, tracer.highest), stage.isLast == 1u || WETS), isOpen);
    }
  }
}
