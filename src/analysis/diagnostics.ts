import { dot, extent, largestMagnitude, magnitude } from '../common/field';
import { shownDivergence } from '../cpu/differences';
import { acousticRate, type Diagnostics } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import { inertia } from '../model/gas';
import { cellCount } from '../model/grid';
import { resolvedWidths } from '../model/model';
import type { Problem } from '../scheme/problem';

/** On the host. src/gpu/diagnostics.ts finds the same without reading the fields. */
export function diagnose(problem: Problem, fields: Fields): Omit<Diagnostics, 'energies'> {
  const [{ grid, gas }, { densityDeviation, velocity }] = [problem, fields];
  const cells = cellCount(grid);
  const squares = magnitude(velocity).map((speed) => speed * speed);
  const spread = shownDivergence(problem, velocity);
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
