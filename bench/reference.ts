import { cpuBackend } from '../src/cpu/backend';
import { BackendSimulation } from '../src/simulation';
import { checkedSpeed, timeSteps, vortex, type Speed } from './timing';

/** The reference is plain rather than fast, so it is timed on a small grid. */
const LARGEST_GRID = 256;

export interface ReferenceSpeed extends Speed {
  cells: number;
  mach: number;
}

export async function measureReference(largest: number, mach: number): Promise<ReferenceSpeed> {
  const cells = Math.min(LARGEST_GRID, largest);
  const simulation = await BackendSimulation.create(vortex(cells, mach, 'auto'), cpuBackend());
  await simulation.step(2);
  const stepSeconds: number[] = [];
  while (stepSeconds.length < 3) stepSeconds.push(await timeSteps(simulation, 2));
  return { cells, mach, ...(await checkedSpeed(simulation, stepSeconds)) };
}
