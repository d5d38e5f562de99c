// What the host tells the GPU of a batch of steps.

struct Batch {
  remainingTime: f32,
  // The host works out the steps that land on an output time, in f64. Otherwise 0.
  landingStep: f32,
  // Whether `auto` is in force, and whether the host has encoded the solver for slow sound.
  choosesSolver: u32,
  usesJacobi: u32,
  stepsBefore: u32,
  // For formulas/clock: the ticks in a unit of time, at the start, and in a step that the case names; and the size of its table.
  tickRate: f32,
  now: vec2i,
  namedStep: vec2i,
  pieceCount: i32,
}

@group(0) @binding(0) var<uniform> batch: Batch;
