import { mean } from 'd3-array';
import { largestMagnitude, magnitude } from '../common/field';
import { closedFaces, type Domain, type Solids } from '../model/domain';
import { sampleAt } from '../model/formulas';
import { spacing, type Grid } from '../model/grid';
import { formulasOf } from './formulas';
import { refuseIf } from './refusals';
import type { Case } from './schema';
import { endsOf, type LevelSet } from './shapes/level-set';

/** The share of its greatest speed at which a surface may move across itself on average, as it does at a corner. */
const MOST_ACROSS = 0.05;

/** The speed across the surface, from the slopes of the level set at these points of it. */
function speedAcross(grid: Grid, levelSet: LevelSet, points: Float64Array[], velocity: Float64Array[]): Float64Array {
  const reach = 1e-3 * Math.min(...spacing(grid));
  const slopes = points.map((own, axis) => {
    const [ahead, behind] = [reach, -reach].map((shift) =>
      levelSet(
        points.with(
          axis,
          own.map((value) => value + shift),
        ),
      ),
    );
    return ahead.map((value, i) => value - behind[i]);
  });
  return magnitude(slopes).map(
    (size, i) => Math.abs(slopes.reduce((total, slope, axis) => total + slope[i] * velocity[axis][i], 0)) / size || 0,
  );
}

/** `Solids.sliding`. Undefined if no surface slides. */
export function slidingOf(definition: Case, domain: Domain, levelSets: (LevelSet | undefined)[]): Solids['sliding'] {
  const { grid, solids } = domain;
  const bodies = Object.entries(definition.bodies ?? {});
  if (bodies.every(([, { velocity }]) => !velocity)) return undefined;
  const faces = closedFaces(domain);
  const sliding = grid.cells.map(() => new Float32Array(faces.length));

  bodies.forEach(([name, { velocity }], body) => {
    const own = [...faces.keys()].filter((face) => faces[face].body === body);
    if (!velocity || own.length === 0) return;
    const surface = endsOf(grid, own.length, (i) => ({
      ...faces[own[i]],
      share: (2 * faces[own[i]].upper - 1) * solids!.gaps[own[i]],
    }));
    const values = sampleAt(surface, formulasOf(definition, `bodies.${name}.`, { velocity }));
    const fastest = largestMagnitude(magnitude(values));
    refuseIf(!Number.isFinite(fastest), `bodies.${name}.velocity is not finite everywhere on the surface`);
    refuseIf(
      mean(speedAcross(grid, levelSets[body]!, surface, values))! > MOST_ACROSS * fastest,
      `bodies.${name}.velocity must lie along the surface: a body stays in its place, and its surface can only slide`,
    );
    own.forEach((face, i) => sliding.forEach((component, axis) => (component[face] = values[axis][i])));
  });
  return sliding;
}
