import { median } from 'd3-array';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import type { Case } from '../src/case/schema';
import { RunError } from '../src/common/errors';
import type { PressureSolver } from '../src/scheme/problem';
import type { Simulation } from '../src/interface';

/** What one step in f32 adds to the error. It outgrows the truncation error from about 4096² on. */
const ROUNDING = 2e-8;

export interface Speed {
  /** The median of the samples. */
  cellStepsPerSecond: number;
  /** The slowest and the fastest sample. */
  spread: [number, number];
  /** L¹ of u₂ against the exact solution, after all steps. */
  error: number;
}

export function vortex(cells: number, mach: number, solver: PressureSolver): Case {
  return builtInCase('travelling-vortex', {
    'grid.cells': [cells, cells],
    mach,
    'scheme.pressureSolver': solver,
    'time.end': 1e3,
  });
}

/** The seconds of one step, out of a batch that ends with a read-back. */
export async function timeSteps(simulation: Simulation, steps: number): Promise<number> {
  const started = performance.now();
  await simulation.step(steps);
  return (performance.now() - started) / 1000 / steps;
}

/** A speed counts only if the result is right: within 1.5 times the error of the paper's Table 1, scaled to this run. */
export async function checkedSpeed(simulation: Simulation, stepSeconds: number[]): Promise<Speed> {
  const [cells] = simulation.case.grid.cells;
  const { time, steps } = simulation.progress;
  const error = errorTable(await simulation.readFields(), simulation.exactFields()!).l1.u2;
  const allowed = 1.5 * (1.1 / cells ** 2) * Math.max(1, time / 0.1) + ROUNDING * Math.sqrt(steps);
  if (!(error <= allowed))
    throw new RunError(`The result on ${cells}² is wrong: its L¹ error is ${error}, and at most ${allowed} is right.`);
  const speeds = stepSeconds.map((seconds) => cells ** 2 / seconds);
  return { cellStepsPerSecond: median(speeds)!, spread: [Math.min(...speeds), Math.max(...speeds)], error };
}
