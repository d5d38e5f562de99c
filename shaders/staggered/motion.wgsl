// How the bodies move in a step, as in src/cpu/staggered/motion.ts. One invocation takes one body.
// #include common/control
// #include common/invocation
// #include staggered/poses

const SIGNALS: i32 = FROM_HOST;
// For each stage: its share of the step, and its slot of the clock.
const STAGE_SHARES: vec4<f32> = FROM_HOST;
const STAGE_SLOTS: vec4i = FROM_HOST;
const RECORD_LENGTH: i32 = FROM_HOST;
const FIRST_DISPLACEMENT: i32 = FROM_HOST;

// The vectors of `StaggeredState.springs`.
const DISPLACEMENT = 0;
const VELOCITY = 1;
const LOAD = 2;
const MISSED = 3;
const SPRING_VECTORS: i32 = FROM_HOST;

// See src/scheme/springs.ts.
struct Spring {
  addedMass: vec3f,
  mass: f32,
  stiffness: vec3f,
  damping: vec3f,
  // The records count forces in this volume.
  cellVolume: f32,
  isFree: vec3f,
}

struct Turn {
  parity: i32,
}

@group(0) @binding(0) var<storage, read> readings: array<f32>;
@group(0) @binding(1) var<storage, read> springs: array<Spring>;
// For each spring, its vectors after an even step and after an odd one.
@group(0) @binding(2) var<storage, read_write> states: array<f32>;
@group(0) @binding(3) var<storage, read_write> records: array<f32>;
@group(0) @binding(4) var<uniform> turn: Turn;

// At the start of the step or, one `ahead`, at its end.
fn kept(ahead: i32, spring: i32, vector: i32, axis: i32) -> i32 {
  return (((turn.parity ^ ahead) * i32(arrayLength(&springs)) + spring) * SPRING_VECTORS + vector) * DIM + axis;
}

fn pose_in(stage: i32, mover: i32) -> i32 {
  return first_of_pose(select(2 + stage, 1 - turn.parity, stage == 3), mover);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn begin(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= MOVERS) { return; }
  let mover = movers[number];
  if (mover.firstSignal >= 0) {
    for (var stage = 0; stage < 4; stage++) {
      for (var i = 0; i < 2 * FRAME; i++) { poses[pose_in(stage, number) + i] = readings[STAGE_SLOTS[stage] * SIGNALS + mover.firstSignal + i]; }
    }
    return;
  }
  let own = springs[mover.spring];
  let dt = control.dt;
  for (var axis = 0; axis < DIM; axis++) {
    let displacement = states[kept(0, mover.spring, DISPLACEMENT, axis)];
    let velocity = states[kept(0, mover.spring, VELOCITY, axis)];
    let load = states[kept(0, mover.spring, LOAD, axis)];
    let pull = own.stiffness[axis] * (displacement + 0.5 * dt * velocity) + own.damping[axis] * velocity;
    let inertia = own.mass + own.addedMass[axis] + 0.5 * dt * own.damping[axis] + 0.25 * dt * dt * own.stiffness[axis];
    let acceleration = own.isFree[axis] * (load + states[kept(0, mover.spring, MISSED, axis)] / dt - pull) / inertia;
    for (var stage = 0; stage < 4; stage++) {
      let span = STAGE_SHARES[stage] * dt;
      poses[pose_in(stage, number) + axis] = displacement + span * (velocity + 0.5 * span * acceleration);
      poses[pose_in(stage, number) + FRAME + axis] = velocity + span * acceleration;
    }
    states[kept(1, mover.spring, DISPLACEMENT, axis)] = poses[pose_in(3, number) + axis];
    states[kept(1, mover.spring, VELOCITY, axis)] = poses[pose_in(3, number) + FRAME + axis];
    states[kept(1, mover.spring, LOAD, axis)] = own.addedMass[axis] * acceleration;
  }
}

// When the step's record has its loads.
@compute @workgroup_size(WORKGROUP_SIZE)
fn finish(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= MOVERS || movers[number].firstSignal >= 0) { return; }
  let mover = movers[number];
  let record = i32(control.batchSteps) * RECORD_LENGTH;
  for (var axis = 0; axis < DIM; axis++) {
    let load = states[kept(1, mover.spring, LOAD, axis)] + springs[mover.spring].cellVolume * records[record + 3 * DIM * mover.body + axis];
    states[kept(1, mover.spring, LOAD, axis)] = load;
    states[kept(1, mover.spring, MISSED, axis)] = (load - states[kept(0, mover.spring, LOAD, axis)]) * control.dt;
    records[record + FIRST_DISPLACEMENT + DIM * mover.spring + axis] = states[kept(1, mover.spring, DISPLACEMENT, axis)];
  }
}
