// The fields of a flow: the `Flow` of src/cpu/staggered/flow.ts, the mass that it is owed, and its tracers.
// #include staggered/mesh

const TRACERS: i32 = FROM_HOST;

const VELOCITY = 0;
const ENTHALPY = DIM;
const OWED = DIM + 1;
const TRACER = DIM + 2;
const DEVIATION = TRACER + TRACERS;
const SECTION = DEVIATION + 1;

// If bodies move, it goes on with its `Immersion`.
const MOVES: bool = FROM_HOST;
const LEAST_OPEN: f32 = FROM_HOST;
const CENTRE_DISTANCE: i32 = FROM_HOST;
const NEAREST_MOVER = CENTRE_DISTANCE + 1;
const DISTANCE = CENTRE_DISTANCE + 2;
const MOVER_VELOCITY = DISTANCE + DIM;

fn open_at(distance: f32) -> f32 {
  let share = smoothstep(-1.0, 1.0, distance);
  return select(share, 0.0, share < LEAST_OPEN);
}
