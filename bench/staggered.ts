import { median } from 'd3-array';
import type { CaseInput } from '../src/case/schema';
import { formatNumber } from '../src/common/format';
import type { Backend } from '../src/scheme/solver';
import { BackendSimulation } from '../src/simulation';
import { timeSteps, vortex } from './timing';

/** An impulsive start has passed after so many steps. */
const SETTLING_STEPS = 128;
const BATCHES = 7;
const BATCH_STEPS = 16;

export const FLOW_PAST_BODY = 'A cylinder in a stream, Re = 200';

export interface StepCost {
  flow: string;
  cells: number;
  milliseconds: number;
  /** Over the time of the first flow's step. It is the median of batches that were taken in turn. */
  ratio: number;
  /** Of the multigrid; 0 in a plain box. */
  cyclesPerStage: number;
}

function flowsOn(cells: number): Record<string, CaseInput> {
  const box = vortex(cells, 1e-6, 'auto');
  const current: CaseInput = {
    ...{ equations: 'shallow-water', gravity: 9.81, project: true, time: { end: 1e6 } },
    grid: { cells: [cells, cells], upper: [1000, 1000], boundary: ['wall', 'wall'] },
    initial: { surface: 0, momentum: ['sin(pi*x/1000)*cos(pi*y/1000)', '-cos(pi*x/1000)*sin(pi*y/1000)'] },
  };
  return {
    'A vortex in a plain box, fast preset': { ...box, scheme: { preset: 'fast' } },
    [FLOW_PAST_BODY]: {
      ...{ mach: 0, gamma: 2, viscosity: 0.005, time: { end: 1e3 } },
      grid: { cells: [cells, cells], lower: [-4, -6], upper: [8, 6], boundary: ['wall', 'wall'] },
      sides: { xLower: { type: 'inflow', velocity: [1, 0] }, xUpper: 'outflow' },
      bodies: { cylinder: { distance: 'circle(0, 0.1, 0.5)' } },
      initial: { density: 1, velocity: [1, 0] },
    },
    'A current over a flat bed, fast preset': { ...current, bed: -10, scheme: { preset: 'fast' } },
    'The same over a rough bed, 1 to 19 m deep': { ...current, bed: '-10 + 6*sin(x/23)*cos(y/31) + 3*sin(x/7 + y/11)' },
  };
}

/** What a settled step of the staggered scheme costs, beside one in a plain box. */
export async function compareSteps(backend: Backend, cells: number): Promise<StepCost[]> {
  const runs = [];
  try {
    for (const [flow, definition] of Object.entries(flowsOn(cells))) {
      const simulation = await BackendSimulation.create(definition, backend);
      const run = { flow, simulation, seconds: [] as number[], before: simulation.progress.solves };
      runs.push(run);
      run.before = (await simulation.step(SETTLING_STEPS)).solves;
    }
    for (let batch = 0; batch < BATCHES; batch++)
      for (const { simulation, seconds } of runs) seconds.push(await timeSteps(simulation, BATCH_STEPS));
    const box = runs[0].seconds;
    return runs.map(({ flow, simulation, seconds, before }) => {
      const { iterations, stages } = simulation.progress.solves;
      return {
        ...{ flow, cells, milliseconds: 1000 * median(seconds)!, ratio: median(seconds, (own, i) => own / box[i])! },
        cyclesPerStage: ((iterations.multigrid ?? 0) - (before.iterations.multigrid ?? 0)) / (stages - before.stages),
      };
    });
  } finally {
    for (const { simulation } of runs) await simulation.dispose();
  }
}

export function stepCostRows(costs: StepCost[]): string[][] {
  const rows = costs.map(({ flow, milliseconds, ratio, cyclesPerStage }) => [
    flow,
    ...[milliseconds, ratio].map((value) => formatNumber(value, 3)),
    cyclesPerStage > 0 ? formatNumber(cyclesPerStage, 3) : '',
  ]);
  return [[`A settled step on ${costs[0].cells}²`, 'ms', 'Ratio', 'Cycles a stage'], ...rows];
}
