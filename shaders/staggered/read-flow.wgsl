// Reads the flow in a buffer.
// #include staggered/enthalpy
// #include staggered/fields

fn BUFFER_velocity(axis: i32, face: vec3i) -> f32 { return BUFFER[at(VELOCITY + axis, face)]; }
fn BUFFER_section(axis: i32, face: vec3i) -> f32 { return BUFFER[at(SECTION + axis, face)]; }
fn BUFFER_enthalpy(place: vec3i) -> f32 { return BUFFER[at(ENTHALPY, place)]; }

// Of ψ with its lift, from one cell to another. Each pair is taken apart first, to keep the digits.
fn BUFFER_rise(origin: vec3i, goal: vec3i) -> f32 {
  return (BUFFER_enthalpy(goal) - BUFFER_enthalpy(origin)) + (lift_of(goal) - lift_of(origin));
}

// It is stored only where it is dear to find.
fn BUFFER_sigma(place: vec3i) -> f32 {
  if (IS_LINEAR) { return softness(rest_of(place)) * BUFFER_enthalpy(place); }
  return BUFFER[at(DEVIATION, place)];
}

fn BUFFER_density(place: vec3i) -> f32 {
  if (IS_UNIFORM) { return settings.referenceDensity; }
  return inertia_over(rest_of(place), BUFFER_sigma(place));
}

// The density that a face carries, or `otherwise` if no fluid can pass it.
fn BUFFER_section_or(axis: i32, face: vec3i, otherwise: f32) -> f32 {
  if (IS_UNIFORM) { return settings.referenceDensity; }
  let section = BUFFER_section(axis, face);
  return select(section, otherwise, section == 0.0);
}

// ρu on a face. One that a body or a wall closes counts with this `density`, as it may have the velocity of that surface.
fn BUFFER_flux(axis: i32, face: vec3i, density: f32) -> f32 {
  var section = BUFFER_section_or(axis, face, density);
  if (WETS && (!HAS_SOLIDS || !IS_VISCOUS || has(code_of(axis, face), PASSABLE_FACE))) { section = BUFFER_section(axis, face); }
  return section * BUFFER_velocity(axis, face);
}

// The share of a face that the bodies which move leave open.
fn BUFFER_open(axis: i32, face: vec3i) -> f32 {
  if (!MOVES) { return 1.0; }
  return open_at(BUFFER[at(DISTANCE + axis, face)]);
}

// Its mean over a cell's faces.
fn BUFFER_openness(place: vec3i) -> f32 {
  if (!MOVES) { return 1.0; }
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    sum += BUFFER_open(axis, place) + BUFFER_open(axis, above(place, axis));
  }
  return sum / f32(2 * DIM);
}

// The way from a face to the next is as wide as the narrower of them. This is its share of the first.
fn BUFFER_link(axis: i32, face: vec3i, other: vec3i) -> f32 {
  let opening = BUFFER_open(axis, other) / max(BUFFER_open(axis, face), 1e-30);
  if (!MOVES && !has(code_of(axis, face), DRAGGED_FACE)) { return 1.0; }
  return f32(BUFFER_open(axis, face) > 0.0) * min(1.0, opening * aperture_of(code_of(axis, other)) / aperture_of(code_of(axis, face)));
}
