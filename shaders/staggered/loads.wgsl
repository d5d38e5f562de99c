// Sums the loads on a body over the stages of a step: see src/model/records.ts.
// #include staggered/stage

@group(0) @binding(4) var<storage, read_write> partialSums: array<vec4f>;

fn add_load(slot: i32, load: vec3f) {
  partialSums[slot] = select(vec4f(), partialSums[slot], stage.earlierWeight != 0.0) + vec4f(load, 0.0);
}

fn add_loads(slot: i32, apart: i32, lever: vec3f, force: vec3f, friction: vec3f) {
  let moment = cross(lever, force);
  add_load(slot, force);
  add_load(slot + apart, friction);
  add_load(slot + 2 * apart, select(moment.zxy, moment, DIM == 3));
}
