import { median } from '../../common/field';
import { meshOf } from '../../mesh/mesh';
import { isDisplaced } from '../../mesh/regions';
import { sigmaAndSlope, sigmaOf } from '../../model/enthalpy';
import type { StaggeredState } from '../../model/fields';
import { depthOf } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { WETTING_CONSTANTS } from '../../scheme/staggered';
import { immersionOf } from './immersion';

type Held = Pick<StaggeredState<Float64Array>, 'enthalpy' | 'poses'>;

/** dσ/dψ in a cell whose ψ may be shifted, and 0 in one that is dry or nearly so. */
function shiftedSlope(problem: Problem, enthalpy: Float64Array, i: number): number {
  const { gas, wetting } = problem;
  const rest = meshOf(problem).rest[i];
  const [sigma, slope] = sigmaAndSlope(gas, enthalpy[i], rest);
  return wetting && depthOf(gas, sigma, rest) <= WETTING_CONSTANTS.SHIFTED_FILMS * wetting.film ? 0 : slope;
}

/** The share of a cell that no mover takes, as results have it. */
function freeShare(problem: Problem, poses: Float64Array, i: number): number {
  const immersion = immersionOf(problem, poses);
  return immersion ? median(0, 1, 0.5 + immersion.centres[i]) : 1;
}

/** Σ σ times the volume of fluid over some cells, and how that grows with a shift of their ψ. The gas that a piston displaces counts too. */
export function massOf(problem: Problem, { enthalpy, poses }: Held, cells: Int32Array): [mass: number, slope: number] {
  const { fraction, rest, metric } = meshOf(problem);
  const { gas } = problem;
  const displaced = isDisplaced(problem) ? gas.referenceDensity / gas.compressibility : 0;
  let mass = 0;
  let slope = 0;
  for (const i of cells) {
    const volume = fraction[i] * metric.size(i);
    const free = freeShare(problem, poses, i);
    mass += volume * (free * sigmaOf(gas, enthalpy[i], rest[i]) - (1 - free) * displaced);
    slope += volume * free * shiftedSlope(problem, enthalpy, i);
  }
  return [mass, slope];
}

/** Shifts the ψ of each sealed region, which moves no fluid, until it has its mass. As a whole it is then owed none. */
export function restoreMasses(problem: Problem, { enthalpy, poses, owed, masses }: StaggeredState<Float64Array>): void {
  const { sealed, fraction, metric } = meshOf(problem);
  sealed.forEach((cells, region) => {
    const [mass, slope] = massOf(problem, { enthalpy, poses }, cells);
    const debt = cells.reduce((sum, i) => sum + owed[i], 0);
    for (const i of cells) {
      const own = shiftedSlope(problem, enthalpy, i);
      if (own === 0) continue;
      owed[i] -= (debt * fraction[i] * metric.size(i) * freeShare(problem, poses, i) * own) / slope;
      enthalpy[i] += (masses[region] - mass) / slope;
    }
  });
}
