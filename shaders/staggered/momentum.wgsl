// The velocity of a face of a gas, as in src/cpu/staggered/momentum.ts.
// #include staggered/prediction
// #include staggered/read-flow for sought

fn predicted(axis: i32, face: vec3i, walked: Line) -> Prediction {
  let lower = below(face, axis);
  let velocity = latest_velocity(axis, face);
  let before = start_velocity(axis, face);
  let density = box_mean(axis, face, latest_density(lower), latest_density(face));
  let oldDensity = box_mean(axis, face, start_density(lower), start_density(face));
  let gains = gains_of(axis, face, walked, density);
  let conserves = !IS_UNIFORM && is_whole(axis, face);
  let mass = select(density, max(oldDensity + control.dt * stage.share * gains.advected.x, 0.5 * oldDensity), conserves);
  let gain = along_wall(axis, face, gains.advected.y + gains.viscous, density, 1.0)
    + select(0.0, gains.advected.x * (velocity - before), conserves)
    + forces_on(axis, face, density);

  let terms = implicit_on(axis, face);
  var push = 0.0;
  if (WEIGHS_EARLIER && stage.earlierWeight != 0.0) { push = (velocity - drag[at(KNOWN + axis, face)]) / (control.dt * stage.earlierDiagonal); }
  let sums = earlier_sums(axis, face, push * select(1.0, density, conserves));
  let known = before + control.dt * (stage.share * gain / mass + f32(stage.isLast) * sums.y / select(1.0, mass, conserves));
  let free = known - tau() * gradient(axis, face, terms.rise);
  var reached = select((free + tau() * terms.pull) / (1.0 + tau() * terms.friction), free, SOLVES_VISCOSITY);
  if (MOVES && sought_open(axis, face) == 0.0) { reached = drag[at(MOVER_TARGET + axis, face)]; }
  return Prediction(reached, sums, 0.0, known, 0.0);
}
