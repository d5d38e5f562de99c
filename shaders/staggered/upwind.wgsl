// What a flow carries to a face, as in src/cpu/staggered/upwind.ts.

const SHOCKS: bool = FROM_HOST;

fn koren(behind: f32, ahead: f32) -> f32 {
  let s = sign(ahead);
  return s * max(0.0, min(min(s * behind, s * ahead), s * (behind + 2.0 * ahead) / 6.0));
}

// From the three values on either side, each from the nearest outwards, of which a stencil may read so many.
fn upwind(isUpwards: bool, lower: vec3f, upper: vec3f, reach: vec2i) -> f32 {
  let up = select(upper, lower, isUpwards);
  let down = select(lower, upper, isUpwards);
  let counts = select(reach.yx, reach, isUpwards);
  var value = select(dot(up, vec3f(47, -13, 2) / 60) + dot(down.xy, vec2f(27, -3) / 60), (5.0 * up.x + 2.0 * down.x - up.y) / 6.0, counts.x == 2 || counts.y == 1);
  if (SHOCKS) { value = up.x + koren(up.x - up.y, down.x - up.x); }
  value = select(value, 0.5 * (up.x + down.x), counts.x == 1);
  return select(select(value, up.x, counts.y == 0), down.x, counts.x == 0);
}
