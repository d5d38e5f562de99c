import { dot, extent, largestMagnitude, magnitude } from '../common/field';
import { shownDivergence } from '../cpu/shown';
import { acousticRate, type Diagnostics } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import { cellCount } from '../model/grid';
import { resolvedWidths } from '../model/model';
import { inertias } from '../model/terrain';
import type { Problem } from '../scheme/problem';

/** On the host. src/gpu/view/diagnostics.ts finds the same without reading the fields. */
export function diagnose(problem: Problem, fields: Fields): Omit<Diagnostics, 'energies'> {
  const [{ grid }, { densityDeviation, velocity }] = [problem, fields];
  const cells = cellCount(grid);
  const squares = magnitude(velocity).map((speed) => speed * speed);
  const spread = shownDivergence(problem, velocity, densityDeviation);
  const crossingRate = Math.max(
    ...resolvedWidths(problem).map((width, axis) => largestMagnitude(velocity[axis]) / width),
  );
  return {
    kineticEnergy: dot(inertias(problem, densityDeviation), squares) / (2 * cells),
    meanDensityDeviation:
      densityDeviation.reduce((sum, value, cell) => sum + value * (problem.solids?.fraction[cell] ?? 1), 0) / cells,
    divergence: Math.sqrt(dot(spread, spread) / cells),
    acousticRate: acousticRate(problem, crossingRate, Object.values(extent(densityDeviation))),
  };
}
