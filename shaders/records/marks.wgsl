// Adds a step to the marks of src/model/flood-marks.ts. It runs after the step's controller, as a step that is taken
// again must not count twice.
// #include common/control
// #include common/gas
// #include common/read-state for finished
// #include common/read-state for start
// #include common/strip
// #include generated/mesh

const MAX_DEPTH: i32 = FROM_HOST;
const MAX_SPEED: i32 = FROM_HOST;
const MAX_HAZARD: i32 = FROM_HOST;
const WAITED: i32 = FROM_HOST;
const IN: i32 = FROM_HOST;
const OUT: i32 = FROM_HOST;
const MARKED_FILMS: f32 = FROM_HOST;
// Whether any water can come in, or leave.
const EXCHANGES: bool = FROM_HOST;

@group(0) @binding(1) var<storage, read> start: array<StateEntry>;
@group(0) @binding(2) var<storage, read> finished: array<StateEntry>;
// What each cell has had from outside the domain in this step (x), and given to there (y), as depths in the finest cell.
@group(0) @binding(3) var<storage, read> exchanged: array<vec2f>;
@group(0) @binding(4) var<storage, read_write> marks: array<f32>;

fn raise_mark(field: i32, index: i32, value: f32) {
  marks[field * CELL_COUNT + index] = max(marks[field * CELL_COUNT + index], value);
}

// The first field keeps the leading 12 bits of the sum, so that what moves there is exact. A compiler would undo Kahan's way.
fn add_to_mark(field: i32, index: i32, term: f32) {
  if (term == 0.0) { return; }
  let at = field * CELL_COUNT + index;
  let leading = marks[at];
  let trailing = marks[at + CELL_COUNT] + term;
  let raised = bitcast<f32>(bitcast<u32>(leading + trailing) & 0xfffff000u);
  marks[at] = raised;
  // The max changes nothing, but keeps a compiler from regrouping the sum.
  marks[at + CELL_COUNT] = trailing - max(raised - leading, -leading);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.completedStep == 0.0 || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    if (fraction_at(i) == 0.0) { continue; }
    let state = state_in_finished(i);
    let depth = inertia_over(rest_at(i), state.w);
    if (marks[MAX_DEPTH * CELL_COUNT + i] < settings.arrivalDepth) {
      let old = inertia_over(rest_at(i), sigma_in_start(i));
      let share = select(saturate((settings.arrivalDepth - old) / max(depth - old, 1e-30)), 1.0, depth < settings.arrivalDepth);
      add_to_mark(WAITED, i, control.completedStep * share);
    }
    raise_mark(MAX_DEPTH, i, depth);
    if (depth > MARKED_FILMS * settings.film && !is_in_body(i)) {
      raise_mark(MAX_SPEED, i, length(state.xyz) / depth);
      raise_mark(MAX_HAZARD, i, length(state.xyz));
    }
    if (EXCHANGES) {
      add_to_mark(IN, i, exchanged[i].x);
      add_to_mark(OUT, i, exchanged[i].y);
    }
  }
}
