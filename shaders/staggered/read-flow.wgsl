// Reads the flow in a buffer.
// #include staggered/enthalpy
// #include staggered/fields

fn BUFFER_velocity(axis: i32, face: vec3i) -> f32 { return BUFFER[at(VELOCITY + axis, face)]; }
fn BUFFER_section(axis: i32, face: vec3i) -> f32 { return BUFFER[at(SECTION + axis, face)]; }
fn BUFFER_enthalpy(place: vec3i) -> f32 { return BUFFER[at(ENTHALPY, place)]; }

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
