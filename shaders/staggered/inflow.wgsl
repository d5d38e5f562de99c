// As in src/cpu/staggered/inflow.ts.
// #include staggered/characteristics

// The weight in the whole step of each moment but the last.
const EARLIER_WEIGHTS: array<f32, 4> = FROM_HOST;

// The motion of an inflow along the side's axis.
fn normal_at(moment: i32, inner: vec3i) -> f32 {
  let mean = given_at(moment, inner, side.axis);
  if (!WETS || side.isShared == 0u) { return mean; }
  return memory[FACTOR * OPEN_FACES + open_number(inner)] * (mean + memory[RATED * OPEN_FACES + open_number(inner)]);
}

fn density_at_mach(flux: f32, mach: f32) -> f32 {
  let share = flux / (mach * settings.referenceDensity * sound_at(settings.referenceDensity));
  return settings.referenceDensity * pow(max(share, 1e-30), 2.0 / (settings.gamma + 1.0));
}

fn inflow(inner: vec3i) {
  var section = latest_section(side.axis, face_of(inner));
  let sense = f32(1 - 2 * side.upper);
  let ghost = ghost_of(inner);
  let rest = rest_of(ghost);
  let motion = sense * normal_at(stage.number, inner);
  let remembered = memory[kept(0, 0, inner)];
  let ofFlux = (density_at_mach(motion, remembered) - rest) / max(settings.compressibility, 1e-30);
  let sigma = select(select(ofFlux, sigma_and_slope(remembered, rest).x, side.givesVelocity == 1u), given_at(stage.number, inner, 3), side.givesDensity == 1u);
  let density = max(THINNEST * section, inertia_over(rest, sigma));
  let inwards = motion / select(max(density, 1e-30), 1.0, side.givesVelocity == 1u);
  let isSupersonic = settings.mach > 0.0 && inwards > SONIC * sound_at(density);
  let isFree = isSupersonic && !runs_upstream(inwards, density, latest_density(inner));
  var psi = select(enthalpy_from_inside(inner), enthalpy_of(sigma, rest), isFree);
  var mostLeaving = 1e30;
  if (WETS) {
    var most = 0.0;
    for (var moment = 0; moment <= 4; moment++) { most = max(most, sense * normal_at(moment, inner)); }
    let flux = most * select(1.0, density, side.givesVelocity == 1u);
    let critical = select(0.0, pow(flux * inverseSqrt(settings.gravity), 2.0 / 3.0), flux > 0.0);
    let least = select(critical * pow(max(remembered, 1.0), -2.0 / 3.0), min(critical, select(critical, density, density > 0.0)), side.givesDensity + side.givesVelocity > 0u);
    psi = max(psi, settings.gravity * (least - rest));
    section = max(section, least);
    latest[at(SECTION + side.axis, face_of(inner))] = section;
    mostLeaving = sound_at(section);
    feed(ghost, true);
  }
  sought[at(ENTHALPY, ghost)] = psi;

  let ofSection = select(1.0 / section, select(1.0, density / section, isSupersonic && side.givesDensity == 1u), side.givesVelocity == 1u);
  let factor = select(0.0, sense * ofSection, section > 0.0);
  var sum = 0.0;
  for (var moment = 0; moment < 4; moment++) { sum += EARLIER_WEIGHTS[moment] * max(-mostLeaving, factor * normal_at(moment, inner)); }
  sought[at(VELOCITY + side.axis, face_of(inner))] = sense * max(-mostLeaving, factor * normal_at(stage.number, inner));
  earlier[at(side.axis, face_of(inner))] = sense * sum;
}
