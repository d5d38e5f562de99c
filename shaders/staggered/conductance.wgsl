// How viscosity joins two faces, and diffusion two cells, as in src/cpu/staggered/viscosity.ts and diffusion.ts.
// #include staggered/read-flow for BUFFER

// Times the `link` and the slope of the velocity towards a neighbour, this is the viscous stress from it.
fn BUFFER_conductance(axis: i32, face: vec3i, other: vec3i) -> f32 {
  let own = BUFFER_section_or(axis, face, 1.0);
  let theirs = BUFFER_section_or(axis, other, own);
  let isDry = WETS && BUFFER_section(axis, face) == 0.0;
  return select(settings.viscosity * select(2.0 * own * theirs / (own + theirs), own, IS_UNIFORM), 0.0, isDry);
}

// Times the diffusivity and the fall of a tracer across a face, this passes it in unit time.
fn BUFFER_tracer_conductance(axis: i32, face: vec3i) -> f32 {
  let lower = below(face, axis);
  let code = code_of(axis, face);
  let low = select(face, lower, is_inside(lower));
  let high = select(lower, face, is_inside(face));
  let passage = min(aperture_of(code) * BUFFER_open(axis, face), 2.0 * min(fraction_of(low), fraction_of(high))) * area_of(axis, face);
  let densities = vec2f(BUFFER_density(low), BUFFER_density(high));
  let mean = 2.0 * densities.x * densities.y / max(densities.x + densities.y, 1e-30);
  return select(passage * mean * gradient(axis, face, component(settings.inverseWidths, axis)), 0.0, is_on_side(axis, face) && has(code, SOLVED_FACE));
}
