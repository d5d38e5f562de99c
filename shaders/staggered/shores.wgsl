// What a face does where water is thin, steep or passes a crest, as in src/cpu/staggered/shores.ts.
// #include staggered/mesh

const KINEMATIC_CELLS: f32 = FROM_HOST;
const POOL_RATIO: f32 = FROM_HOST;
const SLOWED_FILMS: f32 = FROM_HOST;
const HAS_MANNING: bool = FROM_HOST;

fn depth_over_sill(lower: f32, upper: f32, rise: f32) -> f32 {
  return min(upper + max(0.0, -rise), lower + max(0.0, rise));
}

fn steepness(rise: f32, depth: f32) -> f32 {
  return min(1.0, KINEMATIC_CELLS * abs(rise) / depth);
}

// Those of a face's two cells in the mass of its box. At a brink it has only the higher one's.
fn box_weights(depths: vec2f, rise: f32) -> vec2f {
  let highAndLow = select(depths, depths.yx, rise > 0.0);
  let isFall = abs(rise) > highAndLow.x && highAndLow.y > POOL_RATIO * highAndLow.x && highAndLow.x > settings.film;
  return select(vec2f(0.5), vec2f(vec2(rise <= 0.0, rise > 0.0)), isFall);
}

fn blockage(crest: f32, depth: f32) -> f32 {
  return min(1.0, 2.0 * crest / depth);
}

fn over_crest(section: f32, crest: f32, head: f32, rise: f32) -> f32 {
  let free = min(section, 2.0 * head);
  if (!HAS_CRESTS) { return free; }
  return mix(free, max(2.0 / 3.0 * head, head - abs(rise)), blockage(crest, head));
}

// `rise` is that of ψ across the face, and `upstream` the depth of the cell that the water comes from.
fn quadratic_drag(axis: i32, face: vec3i, rise: f32, depth: f32, upstream: f32, roughness: f32) -> f32 {
  let films = SLOWED_FILMS * settings.film / max(depth, upstream);
  var local = films * films * films * films;
  if (HAS_CRESTS) {
    let blocked = blockage(crest_of(axis, face), depth);
    local += blocked * blocked * max(0.5, abs(rise) / (settings.gravity * depth));
  }
  var rate = local * component(settings.inverseWidths, axis);
  if (HAS_MANNING) { rate += settings.gravity * roughness * roughness * pow(depth, -4.0 / 3.0); }
  return rate;
}

fn speed_under_drag(free: f32, across: f32, braking: f32) -> f32 {
  var normal = abs(free) / max(0.5 + sqrt(0.25 + braking * abs(free)), 1.0 + braking * abs(across));
  let speed = length(vec2f(normal, across));
  normal -= (normal * (1.0 + braking * speed) - abs(free)) / (1.0 + braking * (speed + normal * normal / max(speed, 1e-30)));
  return length(vec2f(normal, across));
}
