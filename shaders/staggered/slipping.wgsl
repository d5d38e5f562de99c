// Advection in the rotational form, as in src/cpu/staggered/slipping.ts.
// #include staggered/read-flow for latest

const VORTICITY_BIAS: f32 = FROM_HOST;
const SLIP_ONSET: f32 = FROM_HOST;
const SLIP_END: f32 = FROM_HOST;

fn kinetic_energy(place: vec3i) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let upper = above(place, axis);
    let apertures = vec2f(aperture_of(code_of(axis, place)), aperture_of(code_of(axis, upper)));
    let velocities = vec2f(latest_velocity(axis, place), latest_velocity(axis, upper));
    sum += dot(apertures, velocities * velocities) / max(apertures.x + apertures.y, APERTURE_UNIT);
  }
  return 0.5 * sum;
}

fn mass_flux(axis: i32, face: vec3i) -> f32 {
  return aperture_of(code_of(axis, face)) * latest_section_or(axis, face, 0.0) * latest_velocity(axis, face);
}

// Of mass, through the lower end along `direction` of the box round a face.
fn flux_through(axis: i32, face: vec3i, direction: i32) -> f32 {
  let share = select(upper_share(axis, face), 0.5, direction == axis);
  return mix(mass_flux(direction, below(face, axis)), mass_flux(direction, face), share);
}

// At the lower edge along `direction` of a face: the vorticity in x, and the flux of mass in y.
fn at_edge(axis: i32, face: vec3i, direction: i32) -> vec2f {
  let lower = below(face, axis);
  let across = vec2f(latest_velocity(direction, lower), latest_velocity(direction, face));
  let shear = (latest_velocity(axis, face) - latest_velocity(axis, below(face, direction))) * inverse_reach(direction, face);
  return vec2f((across.y - across.x) * inverse_reach(axis, face) - shear, flux_through(axis, face, direction));
}

// The gain of momentum in x, and in y the share of the face's advection that this form takes.
fn rotational_gain(axis: i32, face: vec3i, density: f32) -> vec2f {
  let energies = vec2f(kinetic_energy(below(face, axis)), kinetic_energy(face));
  var gain = -density * gradient(axis, face, energies.y - energies.x);
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    if (direction != axis) {
      let lower = at_edge(axis, face, direction);
      let upper = at_edge(axis, above(face, direction), direction);
      let flux = 0.5 * (lower.y + upper.y);
      let weights = vec2f(reach_of(code_of(axis, face), direction) > vec2i()) * (1.0 + VORTICITY_BIAS * sign(flux) * vec2f(1, -1));
      gain += flux * dot(weights, vec2f(lower.x, upper.x)) / max(weights.x + weights.y, 1e-6);
    }
  }
  if (IS_UNIFORM) { return vec2f(gain, 1.0); }
  let mach = sqrt(2.0 * max(energies.x, energies.y)) / sound_at(min(latest_density(below(face, axis)), latest_density(face)));
  return vec2f(gain, saturate((SLIP_END - mach) / (SLIP_END - SLIP_ONSET)));
}

// The momentum that the rotational form withholds from a face, of what the fluxes of mass bring to it.
fn withheld_from(axis: i32, face: vec3i) -> f32 {
  let lower = below(face, axis);
  let own = latest_velocity(axis, face);
  var brought = 0.0;
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    let entering = flux_through(axis, face, direction);
    let leaving = flux_through(axis, above(face, direction), direction);
    let rises = vec2f(latest_velocity(axis, below(face, direction)), latest_velocity(axis, above(face, direction))) - own;
    brought += 0.5 * (entering * rises.x - leaving * rises.y) * inverse_box_width(axis, face, direction);
  }
  let gain = rotational_gain(axis, face, box_mean(axis, face, latest_density(lower), latest_density(face)));
  return gain.y * (brought - aperture_of(code_of(axis, face)) * gain.x);
}
