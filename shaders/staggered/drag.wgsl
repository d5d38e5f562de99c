// The quadratic drag on a face of water, as in src/cpu/staggered/shores.ts.
// #include staggered/read-flow for latest
// #include staggered/roughness

const SLOWED_FILMS: f32 = FROM_HOST;

fn quadratic_drag(axis: i32, face: vec3i, depth: f32, roughness: f32, isUpwards: bool) -> f32 {
  let lower = below(face, axis);
  let towards = select(-1.0, 1.0, isUpwards);
  let fall = abs(latest_rise(lower, face)) / settings.gravity;
  let upstream = max(depth, select(latest_density(face), latest_density(lower), isUpwards));
  let approach = max(0.0, towards * select(latest_velocity(axis, above(face, axis)), latest_velocity(axis, lower), isUpwards));
  var local = max(0.0, min(fall - 0.5 * upstream, -towards * ledge_of(axis, face))) / max(upstream, approach * approach / settings.gravity);
  if (HAS_CRESTS) {
    let blocked = blockage(crest_of(axis, face), depth);
    local = max(local, blocked * blocked * max(0.5, fall / depth));
  }
  let films = SLOWED_FILMS * settings.film / upstream;
  var rate = (local + films * films * films * films) * inverse_reach(axis, face);
  if (HAS_MANNING) { rate += settings.gravity * roughness * roughness * pow(depth, -4.0 / 3.0); }
  return rate;
}

fn speed_under_drag(free: f32, across: f32, braking: f32) -> f32 {
  var normal = abs(free) / max(0.5 + sqrt(0.25 + braking * abs(free)), 1.0 + braking * abs(across));
  let speed = length(vec2f(normal, across));
  normal -= (normal * (1.0 + braking * speed) - abs(free)) / (1.0 + braking * (speed + normal * normal / max(speed, 1e-30)));
  return length(vec2f(normal, across));
}
