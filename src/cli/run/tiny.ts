import { solverProblem } from '../../case/conversion';
import { outline } from '../../case/problem';
import { stepperOf } from '../../cpu/solver';
import { withStaggered } from '../../cpu/staggered/start';
import { cellCount } from '../../model/grid';
import { unsteadyFormulas } from '../../model/openings';
import type { Problem } from '../../scheme/problem';
import { isDriven, longestStep, startingShare } from '../../scheme/step-control';
import { prepareCase, type NamedCase } from '../support/case-argument';

/** The soonest that a device was seen to start: Dawn, with every kernel in Mesa's cache. */
const SECONDS_TO_START = 0.3;

/** Of the CPU reference, for one cell in one stage. Short runs cost this much, as their code is not yet optimised. */
const SECONDS_A_CELL = { collocated: 10e-6, staggered: 50e-6 };

/** Below this a stage gets no cheaper. */
const FEWEST_CELLS = 64;

/** For a flow that speeds up: so many times the steps of its first pace. */
const STEP_MARGIN = 2;
/** And so many more. */
const SPARE_STEPS = 4;

function endsBeforeDeviceStarts({ grid, isStaggered, tableau, tracers }: Problem, steps: number): boolean {
  const cost = SECONDS_A_CELL[isStaggered ? 'staggered' : 'collocated'] * (1 + tracers.length / 4);
  const stages = Math.max(1, tableau.explicit.b.length - 1) * (STEP_MARGIN * steps + SPARE_STEPS);
  return cost * stages * Math.max(FEWEST_CELLS, cellCount(grid)) < SECONDS_TO_START;
}

/** The first step tells little of a flow that is pushed, and Jacobi and plain CG may take any number of iterations. */
function isPredictable(problem: Problem): boolean {
  return (
    !isDriven(problem) && unsteadyFormulas(problem).length === 0 && ['auto', 'fft'].includes(problem.pressureSolver)
  );
}

/** Whether the CPU reference would finish before a device had started. No clock is read, so a case always gets the same answer. */
export async function isTiny(named: NamedCase): Promise<boolean> {
  const { time, output, project } = named.definition;
  const frames = time.end / (output?.every ?? Infinity);
  if (!endsBeforeDeviceStarts(outline(named.definition), frames)) return false;

  const start = await prepareCase(named);
  const problem = solverProblem(start.problem, start.calibration);
  if (!isPredictable(problem) || !endsBeforeDeviceStarts(problem, frames)) return false;
  const state = problem.isStaggered ? withStaggered(problem, start.state, 0, project) : start.state;
  const { dt } = longestStep(problem, stepperOf(problem).paceOf(state));
  const shortSteps = -Math.log2(startingShare(problem, 0));
  return endsBeforeDeviceStarts(problem, problem.stepRule.end / dt + shortSteps + frames);
}
