// Checks a new flow, and finds what bounds the next step, as in src/cpu/staggered/survey.ts.
// #include common/control
// #include common/faults
// #include common/strip
// #include reductions/maxima
// #include staggered/read-flow for latest
// #include staggered/shocks

const SHOCKS: bool = FROM_HOST;
const BULK_RATE: f32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> latest: array<f32>;

// Of a face of a cell: its speed; what it gives of the cell's fluid, if all of it were open, and as it is; and its acceleration.
fn rates_of(axis: i32, face: vec3i, outwards: f32, density: f32) -> vec4f {
  let code = code_of(axis, face);
  let velocity = latest_velocity(axis, face);
  let leaving = latest_section_or(axis, face, 0.0) * max(0.0, outwards * velocity) / density;
  let slope = select(0.0, gradient(axis, face, latest_enthalpy(face) - latest_enthalpy(below(face, axis))), has(code, SOLVED_FACE));
  return select(vec4f(), vec4f(abs(velocity), leaving, aperture_of(code) * leaving, abs(slope)), has(code, PASSABLE_FACE));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  // The crossing rate, the acceleration and the rate of advection; and the ranges of the speed of sound and of ψ.
  var rates = vec3f();
  var ranges = vec4f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    if (fraction_of(place) == 0.0) { continue; }
    let density = latest_density(place);
    // Of the crossing rates, of those at which the cell drains, and of the squares of the speeds.
    var sums = vec3f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let lower = rates_of(axis, place, -1.0, density);
      let upper = rates_of(axis, above(place, axis), 1.0, density);
      let most = max(lower, upper);
      sums += vec3f(vec2f(max(most.x, lower.y + upper.y), lower.z + upper.z) * settings.inverseWidths[axis], most.x * most.x);
      rates = max(rates, vec3f(most.xw * settings.inverseWidths[axis], 0.0));
      check_overflow(site.index, vec4f(lower.x, upper.x, latest_sigma(place), 0.0));
    }
    check_density(site.index, density - settings.dryDensity);
    let stiff = stiffness_at(density);
    let weight = select(min(1.0, settings.machSquared * sums.z / stiff), settings.leastFactor, TRACERS > 0);
    var rate = max(sums.x, weight * sums.y / fraction_of(place));
    if (SHOCKS) { rate += BULK_RATE * bulk_viscosity(place, 1e-30).y; }
    rates.z = max(rates.z, rate);
    ranges = max(ranges, vec4f(sqrt(stiff), inverseSqrt(stiff), latest_enthalpy(place), -latest_enthalpy(place)));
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
