import { cellIn, runsAlong } from '../model/domain';
import { continuedPressure, restStiffness, type Gas } from '../model/gas';
import { spacing } from '../model/grid';
import type { Problem } from '../scheme/problem';
import { GHOSTS } from '../scheme/stencils';
import { gradient } from './differences';
import { LineReader, restReader } from './sides';

/** What the cells `behind` and `ahead` of a line add to the push in the cell `own`. For γ = 2 it is a product, which loses no digits. */
function pushBetween(gas: Gas, sigmas: Float64Array, rests: Float64Array, [behind, own, ahead]: number[]): number {
  if (gas.gamma === 2) {
    const depth = rests[own] + (gas.compressibility * (sigmas[ahead] + sigmas[behind])) / 2;
    return (gas.referenceStiffness / gas.referenceDensity) * depth * (sigmas[ahead] - sigmas[behind]);
  }
  const potential = (i: number): number =>
    continuedPressure(gas, sigmas[i], rests[i]) +
    restStiffness(gas, rests[i]) * sigmas[i] * (rests[own] / rests[i] - 1);
  return potential(ahead) - potential(behind);
}

/** What q loses in unit time to the pressure: Dπ, or over terrain the push of src/model/terrain.ts. */
export function pushOf(problem: Problem, sigma: Float64Array): Float64Array[] {
  const { gas, grid, stencil } = problem;
  if (!problem.rest)
    return gradient(
      problem,
      sigma.map((value) => continuedPressure(gas, value)),
    );
  return spacing(grid).map((width, axis) => {
    const push = new Float64Array(sigma.length);
    const [reader, readRests] = [new LineReader(problem, axis, (side) => side.pressure), restReader(problem, axis)!];
    for (const run of runsAlong(problem, axis)) {
      const [sigmas, rests] = [reader.read(sigma, run), readRests(run)];
      for (let i = GHOSTS; i < GHOSTS + run.count; i++) {
        stencil.derivative.forEach((weight, j) => {
          push[cellIn(run, i - GHOSTS)] +=
            (weight * pushBetween(gas, sigmas, rests, [i - 1 - j, i, i + 1 + j])) / width;
        });
      }
    }
    return push;
  });
}
