// The bulk viscosity of src/cpu/staggered/shocks.ts.
// #include staggered/enthalpy
// #include staggered/read-flow for latest

const BULK_STEEP: f32 = FROM_HOST;
const BULK_SOUND: f32 = FROM_HOST;
const BULK_LIMIT: f32 = FROM_HOST;

// Its pressure in x, and its rate in y.
fn bulk_viscosity(place: vec3i, dt: f32) -> vec2f {
  let fraction = fraction_of(place);
  var squeezing = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let upper = above(place, axis);
    let entering = aperture_of(code_of(axis, place)) * latest_velocity(axis, place) - aperture_of(code_of(axis, upper)) * latest_velocity(axis, upper);
    squeezing += entering * settings.inverseWidths[axis] / fraction;
  }
  let width = 1.0 / settings.largestInverseWidth;
  let spread = dot(settings.inverseWidths, settings.inverseWidths);
  let jump = width * squeezing;
  let rate = min(spread * width * min(BULK_STEEP * jump, jump + BULK_SOUND * sound_at(latest_density(place))), BULK_LIMIT / dt);
  return select(vec2f(), rate * vec2f(fraction * latest_density(place) * squeezing / spread, 1.0), fraction > 0.0 && squeezing > 0.0);
}
