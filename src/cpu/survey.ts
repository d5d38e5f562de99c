import { extent, joinExtents } from '../common/field';
import { cellIn, runsAlong } from '../model/domain';
import type { State } from '../model/fields';
import { inertia, stiffness } from '../model/gas';
import { resolvedWidths } from '../model/model';
import { LARGEST_VALUE, type BlowUp } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { hydrostaticKinks, shockSwitch } from '../scheme/shock-switch';
import { GHOSTS } from '../scheme/stencils';
import type { Survey } from '../scheme/step-control';
import { surveyLaw } from './law-rates';
import { LineReader } from './sides';

export type Fault = Omit<BlowUp, 'courant'>;

export function survey(problem: Problem, state: State<Float64Array>): Survey {
  const { sigma, momentum } = state;
  const { gas, rest, shocks } = problem;
  // Over terrain σ need not lie round 0, but the GPU's range always includes it.
  const { lowest, highest } = joinExtents([extent(sigma), ...(rest ? [{ lowest: 0, highest: 0 }] : [])]);
  const kinks = hydrostaticKinks(problem);
  const [sums, squares] = [0, 1].map(() => new Float64Array(problem.stencil.flux === 'skew' ? sigma.length : 0));
  const most = { crossingRate: 0, sigmaSlope: 0, momentumFlux: 0, shockSwitch: 0 };
  const terrain = rest && { sound: 0, softness: 0 };
  resolvedWidths(problem).forEach((width, axis) => {
    const reader = new LineReader(problem, axis, (side) => side.sigma);
    // From the one ghost cell that is needed.
    const line = reader.line.subarray(GHOSTS - 1);
    for (const run of runsAlong(problem, axis)) {
      reader.read(sigma, run);
      for (let i = 0; i < run.count; i++) {
        const cell = cellIn(run, i);
        const rho = inertia(gas, sigma[cell], rest?.[cell]);
        const own = rest || shocks ? stiffness(gas, sigma[cell], rest?.[cell]) : 0;
        const stiffer = rest ? own / gas.referenceStiffness : 1;
        const q = Math.abs(momentum[axis][cell]);
        most.crossingRate = Math.max(most.crossingRate, q / (rho * width));
        most.sigmaSlope = Math.max(
          most.sigmaSlope,
          (stiffer * Math.abs(line[i + 2] - line[i])) / (2 * rho * width ** 2),
        );
        most.momentumFlux = Math.max(most.momentumFlux, (q * q) / rho);
        if (sums.length > 0) {
          sums[cell] += q / (rho * width);
          squares[cell] += (q / rho) ** 2 / stiffer;
        }
        if (terrain) {
          terrain.sound = Math.max(terrain.sound, Math.sqrt(own));
          terrain.softness = Math.max(terrain.softness, Math.sqrt(own) / rho);
        }
        if (!shocks) continue;
        const [behind, ahead] = [line[i], line[i + 2]].map((other) => gas.mach ** 2 * (other - sigma[cell]));
        const share = shockSwitch(behind, ahead, 4 * rho + behind + ahead, 0, (kinks[axis] * rho) / own);
        most.shockSwitch = Math.max(most.shockSwitch, share);
      }
    }
  });
  const [crossingSum, speedSquared] = [sums, squares].map((field) => Math.max(0, extent(field).highest));
  return {
    ...most,
    crossingSum,
    speedSquared,
    lowestSigma: lowest,
    highestSigma: highest,
    terrain,
    law: surveyLaw(problem, state),
  };
}

export function findOverflow({ sigma, momentum }: State<Float64Array>): Fault | undefined {
  const cells = [sigma, ...momentum].map((field) => field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE)));
  const found = cells.filter((cell) => cell >= 0);
  return found.length > 0 ? { symptom: 'overflow', cell: Math.min(...found) } : undefined;
}

export function findVacuum({ gas, rest }: Problem, sigma: Float64Array, least = 0): Fault | undefined {
  const cell = sigma.findIndex((value, i) => inertia(gas, value, rest?.[i]) <= least);
  return cell >= 0 ? { symptom: 'vacuum', cell } : undefined;
}
