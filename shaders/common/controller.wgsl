// What the controllers share. They are kernels of one workgroup, which take the decisions between passes over the grid.
// #include common/control-block
// #include common/extremes

// The reasons to halt.
const PAUSED: u32 = FROM_HOST;
const OUT_OF_DISPATCHES: u32 = FROM_HOST;
const NEWTON_FAILED: u32 = FROM_HOST;
const LINEAR_FAILED: u32 = FROM_HOST;
const OVERFLOW: u32 = FROM_HOST;
const VACUUM: u32 = FROM_HOST;
const RUNAWAY: u32 = FROM_HOST;

@group(0) @binding(21) var<storage, read_write> control: Control;

// Reads a maximum, and clears it for its next use.
fn take(slot: i32) -> f32 {
  return bitcast<f32>(atomicExchange(&extremes[slot], 0u));
}

fn halt(reason: u32) {
  control.phase = HALTED;
  control.haltReason = reason;
}

fn halt_on_faulty_cell() -> bool {
  let vacuum = atomicLoad(&extremes[VACUUM_CELL]);
  let overflow = atomicLoad(&extremes[OVERFLOW_CELL]);
  if (vacuum == 0u && overflow == 0u) { return false; }
  // An overflow beside a vacuum is its consequence.
  halt(select(OVERFLOW, VACUUM, vacuum != 0u));
  control.faultyCell = ~select(overflow, vacuum, vacuum != 0u);
  return true;
}

// `solve` is the solve's entry in the allowance.
fn want_iterations(solve: u32, count: u32) {
  control.iterationsWanted[solve / 4][solve % 4] = max(control.iterationsWanted[solve / 4][solve % 4], count);
}

// Ends a pressure solve. If the encoded dispatches ran out first, the host takes the step again with more. It always
// encodes the `unbudgeted` first Newton steps.
fn close_solve(solve: u32, unbudgeted: u32) {
  if (control.phase == HALTED) { return; }
  let newtonSteps = control.newtonSteps + u32(control.phase == LINEARISING) - unbudgeted;
  control.newtonStepsWanted = max(control.newtonStepsWanted, newtonSteps);
  if (control.phase != SOLVED) {
    if (control.phase == ITERATING) { want_iterations(solve, control.iterations + 1u); }
    halt(OUT_OF_DISPATCHES);
    return;
  }
  control.stepNewtonSteps += control.newtonSteps;
  control.stepIterations += control.stageIterations;
  control.stepMostPerStage = max(control.stepMostPerStage, control.stageIterations);
  control.phase = STEPPING;
}
