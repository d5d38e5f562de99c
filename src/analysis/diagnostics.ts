import { dot, extent, largestMagnitude, magnitude } from '../common/field';
import { divergence } from '../cpu/differences';
import type { Fields } from '../model/fields';
import { inertia, soundSpeed } from '../model/gas';
import { cellCount } from '../model/grid';
import { resolvedWidths, type Model } from '../model/model';
import type { Problem } from '../scheme/problem';
import type { Energies } from './helmholtz';

/** A few numbers that describe a state. shaders/view/diagnostics.wgsl computes the same on the GPU. */
export interface Diagnostics {
  /** The mean of ρ|u|²/2. */
  kineticEnergy: number;
  /** The mean of σ. Times ε², its change is the change of mass. */
  meanDensityDeviation: number;
  /** The root mean square of D·u. */
  divergence: number;
  /** max (|u_m| + c)/Δx_m, which bounds the step of an explicit scheme. */
  acousticRate: number;
  energies: Energies;
}

export function acousticRate(model: Model, crossingRate: number, sigmas: number[]): number {
  const sound = Math.max(...sigmas.map((sigma) => soundSpeed(model.gas, sigma)));
  return crossingRate + sound / Math.min(...resolvedWidths(model));
}

export function diagnose(problem: Problem, fields: Fields): Omit<Diagnostics, 'energies'> {
  const [{ grid, gas }, { densityDeviation, velocity }] = [problem, fields];
  const cells = cellCount(grid);
  const squares = magnitude(velocity).map((speed) => speed * speed);
  const spread = divergence(problem, velocity, 'velocity');
  const crossingRate = Math.max(
    ...resolvedWidths(problem).map((width, axis) => largestMagnitude(velocity[axis]) / width),
  );
  return {
    kineticEnergy:
      dot(
        densityDeviation.map((sigma) => inertia(gas, sigma)),
        squares,
      ) /
      (2 * cells),
    meanDensityDeviation: densityDeviation.reduce((sum, value) => sum + value) / cells,
    divergence: Math.sqrt(dot(spread, spread) / cells),
    acousticRate: acousticRate(problem, crossingRate, Object.values(extent(densityDeviation))),
  };
}
