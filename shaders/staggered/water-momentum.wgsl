// The velocity of a face of water, as in src/cpu/staggered/water-momentum.ts.
// #include staggered/drag
// #include staggered/prediction

const MOST_TURNOVER: f32 = FROM_HOST;
const CELLS_OF_FACE = 2;

// The velocity along a face of shallow water: the mean over the four faces round it, by their depths.
fn velocity_across(axis: i32, face: vec3i) -> f32 {
  if (DIM == 1) { return 0.0; }
  let other = (axis + 1) % DIM;
  var sums = vec2f();
  var place = face;
  for (var k = 0; k < CELLS_OF_FACE; k++) { // unrolled
    let upper = above(place, other);
    let depths = vec2f(latest_section(other, place), latest_section(other, upper));
    sums += select(vec2f(), vec2f(dot(depths, vec2f(latest_velocity(other, place), latest_velocity(other, upper))), depths.x + depths.y), is_inside(place));
    place = below(face, axis);
  }
  return sums.x / max(sums.y, 1e-30);
}

fn braking_in(axis: i32, face: vec3i, friction: f32) -> f32 {
  let response = drag[at(RESPONSE + axis, face)];
  let rate = 1.0 / response - 1.0 / (control.dt * stage.earlierDiagonal) - friction;
  return select(0.0, -rate * latest_velocity(axis, face), response > 0.0);
}

fn without_reversal(velocity: f32, braked: f32) -> f32 {
  let unbraked = velocity - braked;
  return clamp(velocity, min(0.0, unbraked), max(0.0, unbraked));
}

// The velocity in x, and the mobility in y.
fn carried_on(axis: i32, face: vec3i, walked: Line, depths: vec2f) -> vec2f {
  let lower = below(face, axis);
  let velocity = latest_velocity(axis, face);
  let before = start_velocity(axis, face);
  let shares = box_shares(depths, latest_rise(lower, face) / settings.gravity, ledge_of(axis, face), velocity, upper_share(axis, face));
  let depth = dot(shares, depths);
  let oldDepth = dot(shares, vec2f(start_density(lower), start_density(face)));
  let meanDepth = 0.5 * (depths.x + depths.y);
  let lightness = depth / max(box_mean(axis, face, depths.x, depths.y), 1e-30);
  let gains = gains_of(axis, face, walked, depth);
  let isWhole = is_whole(axis, face);
  let isDry = latest_section(axis, face) == 0.0;

  let turnover = control.dt * max(gains.outflow, select(gains.entered.x, 0.0, isWhole));
  let isThin = isDry || any(shares == vec2f()) || turnover > MOST_TURNOVER * oldDepth;
  let massGain = select(select(0.0, gains.advected.x, isWhole), gains.entered.x, isThin);
  let mass = max(select(depth, oldDepth + control.dt * stage.share * massGain, isThin || isWhole), max(0.5 * max(oldDepth, depth), 1e-30));
  let gain = select(along_wall(axis, face, gains.advected.y + gains.viscous, meanDepth, lightness), gains.entered.y + gains.viscous, isThin)
    + massGain * (velocity - before)
    + select(lightness * forces_on(axis, face, meanDepth), 0.0, isDry);
  return select(vec2f(before + control.dt * stage.share * gain / mass, lightness / mass), vec2f(), isDry && gains.entered.x == 0.0);
}

fn predicted(axis: i32, face: vec3i, walked: Line) -> Prediction {
  let depths = vec2f(latest_density(below(face, axis)), latest_density(face));
  let terms = implicit_on(axis, face);
  let push = (latest_velocity(axis, face) - drag[at(KNOWN + axis, face)]) / (control.dt * stage.earlierDiagonal);
  let pushes = select(vec2f(), 0.5 * (depths.x + depths.y) * vec2f(push, braking_in(axis, face, terms.friction)), stage.earlierWeight != 0.0);
  let sums = earlier_sums(axis, face, pushes.x);
  let braked = stage.earlierWeight * pushes.y + select(0.0, drag[at(BRAKED + axis, face)], stage.isLast == 1u);
  let carried = carried_on(axis, face, walked, depths);
  let depth = latest_section(axis, face);
  if (depth == 0.0) { return Prediction(carried.x, sums, braked, carried.x, 0.0); }

  let impulse = f32(stage.isLast) * control.dt * carried.y;
  let known = without_reversal(carried.x + impulse * sums.y, impulse * braked);
  let free = known + tau() * (terms.pull - gradient(axis, face, terms.rise));
  let ofFriction = 1.0 + tau() * terms.friction;
  let quadratic = tau() * quadratic_drag(axis, face, depth, roughness_on(axis, face), free > 0.0);
  let damping = ofFriction + quadratic * speed_under_drag(free / ofFriction, velocity_across(axis, face), quadratic / ofFriction);
  return Prediction(free / damping, sums, braked, known, select(tau() / damping, 0.0, terms.follows));
}
