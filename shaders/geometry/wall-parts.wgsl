// Weighs the sources that the pressure can hold beside the ends of a run, as `addWallParts` does in src/cpu/sources.ts.
// The host writes their sum over `wall_density`, which is `held_rate`.
// #include common/sides
// #include common/stencil

// Their component along the axis, on the face at that end of the site's run, for the site's own density.
fn held_at_end(at: Neighbour, upper: bool) -> f32 {
  let last = to_end(at, upper);
  let second = last + select(1, -1, upper) * min(1, at.room.x + at.room.y);
  return wall_density(at.site) * component(1.5 * held_rate(moved_by(at.site, at.axis, last)) - 0.5 * held_rate(moved_by(at.site, at.axis, second)), at.axis);
}

fn wall_part(site: Site, axis: i32, upper: bool) -> f32 {
  let at = neighbour(site, axis, 0);
  let towards = select(-1, 1, upper);
  var weight = 0.0;
  for (var j = 0; j < REACH; j++) { // unrolled
    weight += DERIVATIVE[j] * f32(towards * neighbour(site, axis, towards * (j + 1)).moved - (j + 1));
  }
  return select(0.0, weight * held_at_end(at, upper), pressure_end(at, upper).a.x == 1.0);
}

fn wall_parts(site: Site) -> vec3f {
  var parts = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    parts[axis] = wall_part(site, axis, false) + wall_part(site, axis, true);
  }
  return parts;
}
