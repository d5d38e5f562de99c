// What the open sides are given, and what they remember, for each of their faces.
// #include staggered/fields

let OPEN_FACES: i32 = FROM_HOST;
const IS_UNSTEADY: bool = FROM_HOST;

// The fields of `memory`: what a body's wall does to an outflow's face, 1 if the bed falls towards it, and the three of `headsOn`; then
// what a face has for the whole step, at an outflow, and where a discharge is shared. Then come two copies of
// those of src/model/side-memory.ts.
const WALL_FRICTION = 0;
const WALL_SLIDING = 1;
const FALLS = 2;
const HEADS = 3;
const IMPEDANCE = 6;
const FACTOR = 7;
const RATED = 8;
const FIRST_KEPT: i32 = FROM_HOST;
const KEPT_FIELDS: i32 = FROM_HOST;
const DRIFT = select(1, 3 + 2 * TRACERS, TRACERS > 0);
const INDUCED = DRIFT + 1;

// For each moment of the step and each open face: the motion along three axes, σ and the tracers.
@group(0) @binding(3) var<storage, read> given: array<f32>;
@group(0) @binding(6) var<storage, read_write> memory: array<f32>;

fn given_on(moment: i32, face: i32, value: i32) -> f32 {
  return given[(select(0, moment, IS_UNSTEADY) * OPEN_FACES + face) * (4 + TRACERS) + value];
}
