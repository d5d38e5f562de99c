// The fields of a flow: the `Flow` of src/cpu/staggered/flow.ts, the mass that it is owed, and its tracers.
// #include staggered/mesh

const TRACERS: i32 = FROM_HOST;

const VELOCITY = 0;
const ENTHALPY = DIM;
const OWED = DIM + 1;
const TRACER = DIM + 2;
const DEVIATION = TRACER + TRACERS;
const SECTION = DEVIATION + 1;
