// Draws the velocity that the bodies induce on the far-field sides towards that of the force in this step, as `follow` in
// src/cpu/staggered/sides.ts does. One invocation takes one open face.
// #include common/control
// #include common/invocation
// #include staggered/side-memory

const BODIES: i32 = FROM_HOST;
// In the record of a step: its length, and how far apart the forces on two bodies are.
const RECORD_LENGTH: i32 = FROM_HOST;
const LOADS_APART: i32 = FROM_HOST;

struct Following {
  rate: f32,
  // Which of the two copies of what is kept is that of the step's start.
  parity: i32,
}

@group(0) @binding(0) var<storage, read> records: array<f32>;
// Those of `Induction`, times the volume for each unit of which the records have their forces.
@group(0) @binding(1) var<storage, read> influences: array<vec4f>;
@group(0) @binding(2) var<uniform> following: Following;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let face = i32(number_of(invocation));
  if (control.phase != STEPPING || face >= OPEN_FACES) { return; }
  var sought = vec2f();
  for (var body = 0; body < BODIES; body++) {
    let first = i32(control.batchSteps) * RECORD_LENGTH + body * LOADS_APART;
    sought += records[first] * influences[face].xy + records[first + 1] * influences[face].zw;
  }
  let share = following.rate * control.dt / (1.0 + following.rate * control.dt);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let slots = (FIRST_KEPT + (vec2i(following.parity) ^ vec2i(0, 1)) * KEPT_FIELDS + INDUCED + axis) * OPEN_FACES + face;
    memory[slots.y] = mix(memory[slots.x], sought[axis], share);
  }
}
