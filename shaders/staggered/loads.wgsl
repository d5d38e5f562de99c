// Sums the loads on a body over the stages of a step: see src/model/records.ts.
// #include staggered/stage

struct Loads {
  force: vec3f,
  friction: vec3f,
  moment: vec3f,
}

@group(0) @binding(4) var<storage, read_write> partialSums: array<vec4f>;

fn add_load(slot: i32, load: vec3f) {
  partialSums[slot] = select(vec4f(), partialSums[slot], stage.earlierWeight != 0.0) + vec4f(load, 0.0);
}

fn add_loads(slot: i32, apart: i32, loads: Loads) {
  add_load(slot, loads.force);
  add_load(slot + apart, loads.friction);
  add_load(slot + 2 * apart, select(loads.moment.zxy, loads.moment, DIM == 3));
}
