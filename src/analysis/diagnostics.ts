import { dot, extent, largestMagnitude, magnitude } from '../common/field';
import { shownDivergence } from '../cpu/shown';
import { acousticRate, type Diagnostics } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import { stretches, stride } from '../model/grid';
import { meanSquareOver, totalSize, weighed } from '../model/means';
import { resolvedWidths } from '../model/model';
import { withMoversIn } from '../model/seen-movers';
import { inertias } from '../model/terrain';
import type { Problem } from '../scheme/problem';

/** On the host. src/gpu/view/diagnostics.ts finds the same without reading the fields. */
export function diagnose(stated: Problem, fields: Fields): Omit<Diagnostics, 'energies'> {
  const problem = withMoversIn(stated, fields);
  const { grid } = problem;
  const { densityDeviation, velocity } = fields;
  const total = totalSize(grid);
  const squares = magnitude(velocity).map((speed) => speed * speed);
  const spread = shownDivergence(problem, velocity, densityDeviation);
  const crossingRates = resolvedWidths(problem).map((width, axis) => {
    const own = stretches(grid, axis);
    const step = stride(grid, axis);
    return largestMagnitude(velocity[axis].map((u, cell) => u / own[Math.floor(cell / step) % own.length])) / width;
  });
  return {
    kineticEnergy: dot(inertias(problem, densityDeviation), weighed(grid, squares)) / (2 * total),
    meanDensityDeviation:
      weighed(grid, densityDeviation).reduce(
        (sum, value, cell) => sum + value * (problem.solids?.fraction[cell] ?? 1),
        0,
      ) / total,
    divergence: Math.sqrt(meanSquareOver(grid, spread)),
    acousticRate: acousticRate(problem, Math.max(...crossingRates), Object.values(extent(densityDeviation))),
  };
}
