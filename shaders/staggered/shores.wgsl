// What a face does where water is thin, steep or passes a crest, as in src/cpu/staggered/shores.ts.
// #include staggered/mesh

const KINEMATIC_CELLS: f32 = FROM_HOST;
const POOL_RATIO: f32 = FROM_HOST;

fn depth_over_sill(lower: f32, upper: f32, rise: f32) -> f32 {
  return min(upper + max(0.0, -rise), lower + max(0.0, rise));
}

fn steepness(rise: f32, depth: f32) -> f32 {
  return min(1.0, KINEMATIC_CELLS * abs(rise) / depth);
}

// `depths` are those of its lower and its upper cell, `rise` is that of the surface, and `plain` the upper cell's share of the box.
fn box_shares(depths: vec2f, rise: f32, ledge: f32, velocity: f32, plain: f32) -> vec2f {
  let highAndLow = select(depths, depths.yx, rise > 0.0);
  let isFall = abs(rise) > highAndLow.x && highAndLow.y > POOL_RATIO * highAndLow.x && highAndLow.x > settings.film;
  let deepening = depths.x - depths.y;
  let shoaling = clamp(deepening, min(0.0, ledge), max(0.0, ledge));
  let shift = select(0.0, 0.5 * (shoaling / deepening) * shoaling / (depths.x + depths.y), ledge * velocity > 0.0 && abs(shoaling) > 1e-20);
  let share = plain + 2.0 * shift * select(plain, 1.0 - plain, shift > 0.0);
  return select(vec2f(1.0 - share, share), vec2f(vec2(rise <= 0.0, rise > 0.0)), isFall);
}

fn blockage(crest: f32, depth: f32) -> f32 {
  return min(1.0, 2.0 * crest / depth);
}

fn over_sill(section: f32, head: f32, rise: f32, crest: f32, ledge: f32) -> f32 {
  let free = min(section, 2.0 * head - steepness(2.0 * rise, head) * min(head, abs(ledge)));
  if (!HAS_CRESTS) { return free; }
  return mix(free, max(2.0 / 3.0 * head, head - abs(rise)), blockage(crest, head));
}
