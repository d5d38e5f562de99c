// The bulk viscosity of src/cpu/staggered/shocks.ts.
// #include staggered/enthalpy
// #include staggered/read-flow for latest

const BULK_STEEP: f32 = FROM_HOST;
const BULK_SOUND: f32 = FROM_HOST;
const BULK_LIMIT: f32 = FROM_HOST;

// Water with fronts damps only the jumps that move.
const ONLY_BORES: bool = FROM_HOST;

fn bore_jump(place: vec3i) -> f32 {
  var rising = 0.0;
  var step = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let upper = above(place, axis);
    let depths = vec2f(latest_section(axis, place), latest_section(axis, upper));
    let apertures = vec2f(aperture_of(code_of(axis, place)), aperture_of(code_of(axis, upper)));
    rising += dot(apertures * depths, vec2f(latest_velocity(axis, place), -latest_velocity(axis, upper))) * inverse_width(axis, place);
    let steps = select(vec2f(), abs(vec2f(latest_rise(below(place, axis), place), latest_rise(place, upper))), depths > vec2f());
    step = max(step, max(steps.x, steps.y));
  }
  let depth = latest_density(place);
  return select(0.0, max(0.0, min(rising / (inverse_narrowest(place) * depth), step * inverseSqrt(settings.gravity * depth))), depth > 0.0);
}

// Its pressure in x, and its rate in y.
fn bulk_viscosity(place: vec3i, dt: f32) -> vec2f {
  let fraction = fraction_of(place);
  var squeezing = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let upper = above(place, axis);
    let entering = aperture_of(code_of(axis, place)) * latest_velocity(axis, place) - aperture_of(code_of(axis, upper)) * latest_velocity(axis, upper);
    squeezing += entering * inverse_width(axis, place) / fraction;
  }
  if (ONLY_BORES) { squeezing = min(squeezing, bore_jump(place) * inverse_narrowest(place)); }
  let width = 1.0 / inverse_narrowest(place);
  let spread = dot(inverse_widths(place), inverse_widths(place));
  let jump = width * squeezing;
  let rate = min(spread * width * min(BULK_STEEP * jump, jump + BULK_SOUND * sound_at(latest_density(place))), BULK_LIMIT / dt);
  return select(vec2f(), rate * vec2f(fraction * latest_density(place) * squeezing / spread, 1.0), fraction > 0.0 && squeezing > 0.0);
}
