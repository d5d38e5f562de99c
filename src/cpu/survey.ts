import { extent } from '../common/field';
import { cellIn, runsAlong } from '../model/domain';
import type { State } from '../model/fields';
import { inertia, stiffness, type Gas } from '../model/gas';
import { resolvedWidths } from '../model/model';
import { LARGEST_VALUE, type BlowUp } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { hydrostaticKinks, shockSwitch } from '../scheme/shock-switch';
import { GHOSTS } from '../scheme/stencils';
import type { Survey } from '../scheme/step-control';
import { LineReader } from './sides';

export type Fault = Omit<BlowUp, 'courant'>;

export function survey(problem: Problem, { sigma, momentum }: State<Float64Array>): Survey {
  const { gas, shocks } = problem;
  const { lowest, highest } = extent(sigma);
  const kinks = hydrostaticKinks(problem);
  const [sums, squares] = [0, 1].map(() => new Float64Array(problem.stencil.flux === 'skew' ? sigma.length : 0));
  const most = { crossingRate: 0, sigmaSlope: 0, momentumFlux: 0, shockSwitch: 0 };
  resolvedWidths(problem).forEach((width, axis) => {
    const reader = new LineReader(problem, axis, (side) => side.sigma);
    // From the one ghost cell that is needed.
    const line = reader.line.subarray(GHOSTS - 1);
    for (const run of runsAlong(problem, axis)) {
      reader.read(sigma, run);
      for (let i = 0; i < run.count; i++) {
        const rho = inertia(gas, line[i + 1]);
        const q = Math.abs(momentum[axis][cellIn(run, i)]);
        most.crossingRate = Math.max(most.crossingRate, q / (rho * width));
        most.sigmaSlope = Math.max(most.sigmaSlope, Math.abs(line[i + 2] - line[i]) / (2 * rho * width ** 2));
        most.momentumFlux = Math.max(most.momentumFlux, (q * q) / rho);
        if (sums.length > 0) {
          sums[cellIn(run, i)] += q / (rho * width);
          squares[cellIn(run, i)] += (q / rho) ** 2;
        }
        if (!shocks) continue;
        const harmless = (kinks[axis] * rho) / stiffness(gas, line[i + 1]);
        most.shockSwitch = Math.max(
          most.shockSwitch,
          shockSwitch(inertia(gas, line[i]), rho, inertia(gas, line[i + 2]), 0, harmless),
        );
      }
    }
  });
  const [crossingSum, speedSquared] = [sums, squares].map((field) => Math.max(0, extent(field).highest));
  return { ...most, crossingSum, speedSquared, lowestSigma: lowest, highestSigma: highest };
}

export function findOverflow({ sigma, momentum }: State<Float64Array>): Fault | undefined {
  const cells = [sigma, ...momentum].map((field) => field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE)));
  const found = cells.filter((cell) => cell >= 0);
  return found.length > 0 ? { symptom: 'overflow', cell: Math.min(...found) } : undefined;
}

export function findVacuum(gas: Gas, sigma: Float64Array): Fault | undefined {
  const cell = sigma.findIndex((value) => inertia(gas, value) <= 0);
  return cell >= 0 ? { symptom: 'vacuum', cell } : undefined;
}
