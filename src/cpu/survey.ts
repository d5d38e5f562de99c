import { extent } from '../scheme/extent';
import { LARGEST_VALUE, type BlowUp } from '../scheme/failures';
import { density, type Gas } from '../scheme/gas';
import { spacing } from '../scheme/grid';
import type { Problem, State } from '../scheme/solver';
import type { Survey } from '../scheme/step-control';
import { gradient } from './operators';

export type Fault = Omit<BlowUp, 'courant'>;

export function survey({ grid, gas }: Problem, { sigma, momentum }: State<Float64Array>): Survey {
  const slopes = gradient(grid, sigma);
  let [crossingRate, push, momentumFlux] = [0, 0, 0];
  spacing(grid).forEach((width, axis) => {
    for (let cell = 0; cell < sigma.length; cell++) {
      const rho = density(gas, sigma[cell]);
      const q = Math.abs(momentum[axis][cell]);
      crossingRate = Math.max(crossingRate, q / (rho * width));
      push = Math.max(push, Math.abs(slopes[axis][cell]) / (rho * width));
      momentumFlux = Math.max(momentumFlux, (q * q) / rho);
    }
  });
  const { lowest, highest } = extent(sigma);
  return { crossingRate, push, momentumFlux, lowestSigma: lowest, highestSigma: highest };
}

export function findOverflow({ sigma, momentum }: State<Float64Array>): Fault | undefined {
  const cells = [sigma, ...momentum].map((field) => field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE)));
  const found = cells.filter((cell) => cell >= 0);
  return found.length > 0 ? { symptom: 'overflow', cell: Math.min(...found) } : undefined;
}

export function findVacuum(gas: Gas, sigma: Float64Array): Fault | undefined {
  const cell = sigma.findIndex((value) => density(gas, value) <= 0);
  return cell >= 0 ? { symptom: 'vacuum', cell } : undefined;
}
