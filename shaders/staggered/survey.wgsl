// Checks a new flow, and finds what bounds the next step, as in src/cpu/staggered/survey.ts.
// #include common/active-strip
// #include common/control
// #include common/faults
// #include reductions/maxima
// #include staggered/drag
// #include staggered/read-flow for latest
// #include staggered/shocks
// #include staggered/stage
// #include staggered/supply-rate

const SHOCKS: bool = FROM_HOST;
const BULK_RATE: f32 = FROM_HOST;
const EDDY_RATE: f32 = FROM_HOST;
const BORE_RATE: f32 = FROM_HOST;
const KINEMATIC_SPEED: f32 = FROM_HOST;
const WAVE_WEIGHT: f32 = FROM_HOST;
const WAVE_SPEED: f32 = FROM_HOST;
const HAS_FRONTS: bool = FROM_HOST;
const HAS_RAIN: bool = FROM_HOST;
// Whether Manning's n never changes, so that the next step can count on it.
const KNOWS_ROUGHNESS: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read> latest: array<f32>;

fn height_in(place: vec3i) -> f32 {
  return latest_enthalpy(place) + lift_of(place);
}

// Of water on a face: how much faster than it its waves run in x, and its acceleration in y.
fn sliding_of(axis: i32, face: vec3i, rise: f32) -> vec2f {
  let depth = max(settings.rainSheet, latest_section(axis, face));
  let inverseWidth = inverse_reach(axis, face);
  let slope = abs(gradient(axis, face, rise));
  let own = select(0.0, roughness_on(axis, face), KNOWS_ROUGHNESS);
  let terminalSquared = slope / max(quadratic_drag(axis, face, depth, own, rise < 0.0), 1e-30);
  let forSpeedSquared = inverseWidth / (2.0 * settings.caution * settings.cfl);
  let capped = KINEMATIC_SPEED * KINEMATIC_SPEED * terminalSquared * forSpeedSquared;
  let ofWaves = select(0.0, min(WAVE_WEIGHT * slope, WAVE_SPEED * WAVE_SPEED * settings.gravity * depth * forSpeedSquared), HAS_FRONTS);
  let steep = select(0.0, steepness(slope / (max(inverseWidth, 1e-30) * settings.gravity), depth), own > 0.0);
  return select(vec2f(1, 0), vec2f(mix(1.0, KINEMATIC_SPEED, steep), min(max(slope, ofWaves), capped)), depth > 0.0);
}

// Of a face of a cell: its speed; what it gives of the cell's fluid, if all of it were open, and as it is; and its acceleration.
fn rates_of(axis: i32, face: vec3i, outwards: f32, density: f32) -> vec4f {
  let code = code_of(axis, face);
  let velocity = latest_velocity(axis, face);
  let section = latest_section_or(axis, face, 0.0);
  let leaving = select(section / density, f32(section > 0.0), WETS) * max(0.0, outwards * velocity);
  let rise = latest_rise(below(face, axis), face);
  var sliding = vec2f(1.0, latest_open(axis, face) * abs(gradient(axis, face, rise)));
  if (WETS) { sliding = sliding_of(axis, face, rise); }
  sliding = select(vec2f(1, 0), sliding, has(code, SOLVED_FACE));
  let speed = select(0.0, sliding.x * abs(velocity), section > 0.0);
  return select(vec4f(), vec4f(speed, leaving, aperture_of(code) * leaving, sliding.y), has(code, PASSABLE_FACE));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  // The crossing rate, the acceleration and the rate of advection; and the ranges of the speed of sound and of ψ.
  var rates = vec3f();
  var ranges = vec4f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    if (fraction_of(place) == 0.0) { continue; }
    let density = latest_density(place);
    let inverseWidths = inverse_widths(place);
    // Of the crossing rates, of those at which the cell drains, and of the squares of the speeds.
    var sums = vec3f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let lower = rates_of(axis, place, -1.0, density);
      let upper = rates_of(axis, above(place, axis), 1.0, density);
      let most = max(lower, upper);
      if (WETS) {
        // The surface on a side counts too.
        let heights = select(vec2f(), vec2f(height_in(below(place, axis)), height_in(above(place, axis))), vec2f(lower.w, upper.w) > vec2f());
        ranges = max(ranges, vec4f(0.0, 0.0, max(heights.x, heights.y), -min(heights.x, heights.y)));
      }
      sums += vec3f(vec2f(max(most.x, lower.y + upper.y), lower.z + upper.z) * inverseWidths[axis], most.x * most.x);
      rates = max(rates, vec3f(most.xw * inverseWidths[axis], 0.0));
      check_overflow(site.index, vec4f(lower.x, upper.x, latest_sigma(place), 0.0));
    }
    if (!WETS) { check_density(site.index, density - settings.dryDensity); }
    let stiff = stiffness_at(density);
    let weight = select(min(1.0, settings.machSquared * sums.z / stiff), settings.leastFactor, TRACERS > 0);
    var rate = max(sums.x, weight * sums.y / fraction_of(place));
    if (ONLY_BORES) {
      rate += BORE_RATE * min(BULK_STEEP * bore_jump(place), sound_at(density)) * inverse_narrowest(place);
    } else if (SHOCKS) {
      rate += BULK_RATE * bulk_viscosity(place, 1e-30).y;
    }
    if (IS_TURBULENT) { rate += EDDY_RATE * drag[at(EDDY_VISCOSITY, place)] * dot(inverseWidths, inverseWidths); }
    if (HAS_RAIN) { rate = max(rate, supply_rate(settings.rainSupply, density)); }
    rates.z = max(rates.z, rate);
    let psi = height_in(place);
    ranges = max(ranges, vec4f(sqrt(stiff), inverseSqrt(stiff), psi, -psi));
  }
  report_faults();
  raise(CROSSING_RATE, rates.x);
  raise(SIGMA_SLOPE, rates.y);
  raise(CROSSING_SUM, rates.z);
  raise(SOUND_SPEED, ranges.x);
  raise(SOFTNESS, ranges.y);
  raise(SIGMA_ABOVE, ranges.z);
  raise(SIGMA_BELOW, ranges.w);
  finish_maxima(invocation);
}
