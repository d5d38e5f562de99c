// Writes the record of a step, without its time: see `recordLength` in src/model/records.ts. One invocation takes one load
// on a body, or one probe. The records of a batch go back to the host with its report.
// #include common/control
// #include common/invocation
// #include common/read-state for stage

const LOADS: i32 = FROM_HOST;
const FIRST_PROBE: i32 = FROM_HOST;
const PROBES: i32 = FROM_HOST;
const TRACERS: i32 = FROM_HOST;
// It has room for the sections too, which staggered/sections writes.
const RECORD_LENGTH: i32 = FROM_HOST;

struct Tap {
  cell: i32,
  share: f32,
  sigmaShare: f32,
}

// Where the first tracer of the new state starts in `tracers`.
struct Turn {
  tracerStart: i32,
}

@group(0) @binding(0) var<storage, read> stage: array<StateEntry>;
@group(0) @binding(1) var<storage, read> tracers: array<f32>;
// For each load its entries of `forces`, and then for each probe its `taps`: from x up to y.
@group(0) @binding(2) var<storage, read> spans: array<vec2u>;
@group(0) @binding(3) var<storage, read> forces: array<vec4f>;
@group(0) @binding(4) var<storage, read> taps: array<Tap>;
@group(0) @binding(5) var<storage, read_write> records: array<f32>;
@group(0) @binding(6) var<uniform> turn: Turn;

const PROBE_LENGTH = DIM + 1 + TRACERS;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= LOADS + PROBES) { return; }
  let span = spans[number];
  let at = i32(control.batchSteps) * RECORD_LENGTH + select(FIRST_PROBE + (number - LOADS) * PROBE_LENGTH, number * DIM, number < LOADS);

  var sum = vec4f();
  for (var i = span.x; i < span.y; i++) {
    if (number < LOADS) { sum += forces[i]; } else { sum += vec4f(vec3f(taps[i].share), taps[i].sigmaShare) * state_in_stage(taps[i].cell); }
  }
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    records[at + axis] = sum[axis];
  }
  if (number < LOADS) { return; }
  records[at + DIM] = sum.w;
  for (var tracer = 0; tracer < TRACERS; tracer++) {
    var concentration = 0.0;
    for (var i = span.x; i < span.y; i++) { concentration += taps[i].share * tracers[turn.tracerStart + tracer * CELL_COUNT + taps[i].cell]; }
    records[at + DIM + 1 + tracer] = concentration;
  }
}
