// Ends a step of water so that no cell gives more than it has, and none is made or lost, as in src/cpu/staggered/draining.ts.
// #include common/active-strip
// #include elliptic/levels
// #include staggered/read-flow for latest
// #include staggered/supplied

const MOST_OWED: f32 = FROM_HOST;
const EXCHANGES: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
@group(0) @binding(3) var<storage, read_write> exchanged: array<vec2f>;

fn available_in(place: vec3i) -> f32 {
  let gains = supplies_in(place);
  return held_in(place) + dot(select(min(gains, vec2f()), gains, TRACERS == 0), vec2f(1));
}

fn share_of(available: f32, leaving: f32) -> f32 {
  return select(1.0, max(0.0, available) / max(leaving, 1e-30), leaving > available);
}

fn wanted_mass(axis: i32, face: vec3i) -> f32 {
  let passage = aperture_of(code_of(axis, face)) * latest_section(axis, face);
  return select(0.0, moved_mass(axis, face, passage, sought[at(VELOCITY + axis, face)]), passage > 0.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn share_held(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var leaving = 0.0;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let upper = above(site.cell, axis);
      let masses = vec2f(wanted_mass(axis, site.cell), wanted_mass(axis, upper));
      drag[at(MOVED + axis, site.cell)] = masses.x;
      if (!is_inside(upper)) { drag[at(MOVED + axis, upper)] = masses.y; }
      leaving += max(0.0, -masses.x) + max(0.0, masses.y);
    }
    drag[at(FIRST_SHARE, site.cell)] = share_of(available_in(site.cell), leaving);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn share_promised(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var share = drag[at(FIRST_SHARE, site.cell)];
    if (share < 1.0) {
      var available = available_in(site.cell);
      var leaving = 0.0;
      for (var axis = 0; axis < DIM; axis++) { // unrolled
        let upper = above(site.cell, axis);
        let entering = vec2f(drag[at(MOVED + axis, site.cell)], -drag[at(MOVED + axis, upper)]);
        available += dot(max(entering, vec2f()), vec2f(drag[at(FIRST_SHARE, below(site.cell, axis))], drag[at(FIRST_SHARE, upper)]));
        leaving += dot(max(-entering, vec2f()), vec2f(1));
      }
      share = share_of(available, leaving);
    }
    drag[at(SECOND_SHARE, site.cell)] = share;
  }
}

fn in_and_out(gain: f32) -> vec2f {
  return max(vec2f(gain, -gain), vec2f());
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn settle(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    if (fraction_of(place) == 0.0) { continue; }
    let supplies = supplies_in(place);
    var gained = start[at(OWED, place)] + supplies.x + supplies.y;
    var exchange = in_and_out(supplies.x);
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let upper = above(place, axis);
      let entering = vec2f(drained_mass(axis, place), -drained_mass(axis, upper));
      gained += entering.x + entering.y;
      exchange += select(in_and_out(entering.x), vec2f(), is_inside(below(place, axis))) + select(in_and_out(entering.y), vec2f(), is_inside(upper));
    }
    // In ψ, whose difference from that of the start is exact.
    let capacity = volume_of(place) / settings.gravity;
    let solved = sought[at(ENTHALPY, place)];
    let left = gained + capacity * (start_enthalpy(place) - solved);
    let held = volume_of(place) * start_density(place) + gained;
    let share = select(capacity * levels[slot(FINEST, INVERSE, place)], 1.0, abs(left) >= MOST_OWED * held);
    let psi = max(dry_enthalpy(place), solved + share * left / capacity);
    sought[at(ENTHALPY, place)] = psi;
    sought[at(OWED, place)] = gained + capacity * (start_enthalpy(place) - psi);
    if (EXCHANGES) { exchanged[site.index] = exchange; }
  }
}
