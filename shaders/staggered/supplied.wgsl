// What a cell of water has and gets beside its faces, as in src/cpu/staggered/supplies.ts.
// #include staggered/read-flow for start
// #include staggered/stage

// Whether there is rain or a spring, and whether there is a culvert.
const IS_SUPPLIED: bool = FROM_HOST;
const IS_PIPED: bool = FROM_HOST;

fn held_in(place: vec3i) -> f32 {
  return max(0.0, volume_of(place) * start_density(place) + start[at(OWED, place)]);
}

// Up to the stage: from rain and springs in x, and from a culvert in y.
fn supplies_in(place: vec3i) -> vec2f {
  var gains = vec2f();
  if (IS_PIPED) { gains.y = control.dt * drag[at(PIPED, place)]; }
  if (IS_SUPPLIED) { gains.x = max(control.dt * stage.share * drag[at(SUPPLIED, place)], -max(0.0, held_in(place) + min(0.0, gains.y))); }
  return gains * vec2f(1.0, stage.share);
}
