import { group, mean, sum } from 'd3-array';
import { largestMagnitude, magnitude } from '../../common/field';
import { closedFaces, type Domain, type Solids } from '../../model/domain';
import { sampleAt } from '../../model/formulas';
import { spacing, type Grid } from '../../model/grid';
import { regionsOf } from '../../model/regions';
import { formulasOf } from '../formulas';
import { refuseIf } from '../refusals';
import type { Case } from '../schema';
import { endsOf, type LevelSet } from './level-set';

/** The share of its greatest speed at which a surface may move across itself, by the rounding of its formulas. */
const MOST_ACROSS = 0.05;

/** The largest speed across the surface, from the slopes of the level set at these points of it. */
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

/**
 * The motion of the surfaces that slide. A staircase does not lie along that motion, so its faces must let it through, or
 * they would stop the fluid that the surface drags along. As much is let in as out. `through` is still a speed here.
 */
export function slidingOf(
  definition: Case,
  domain: Domain,
  levelSets: (LevelSet | undefined)[],
): Pick<Solids, 'sliding' | 'through'> {
  const { grid, solids } = domain;
  const bodies = Object.entries(definition.bodies ?? {});
  if (bodies.every(([, { velocity }]) => !velocity)) return {};
  const [faces, regions, widths] = [closedFaces(domain), regionsOf(domain), spacing(grid)];
  const [through, ...sliding] = [0, ...widths].map(() => new Float32Array(faces.length));

  bodies.forEach(([name, { velocity }], body) => {
    const own = [...faces.keys()].filter((face) => faces[face].body === body);
    if (!velocity || own.length === 0) return;
    const formulas = formulasOf(definition, `bodies.${name}.`, { velocity });
    const pointsAt = (shareOf: (face: number) => number): Float64Array[] =>
      endsOf(grid, own.length, (i) => ({ ...faces[own[i]], share: (faces[own[i]].upper ? 1 : -1) * shareOf(own[i]) }));
    const surface = pointsAt((face) => solids!.gaps[face]);
    const [onSurface, onFaces] = [
      sampleAt(surface, formulas),
      sampleAt(
        pointsAt(() => 0.5),
        formulas,
      ),
    ];
    const fastest = largestMagnitude(magnitude([...onSurface, ...onFaces])) / Math.SQRT2;
    refuseIf(!Number.isFinite(fastest), `bodies.${name}.velocity is not finite everywhere on the surface`);
    refuseIf(
      mean(speedAcross(grid, levelSets[body]!, surface, onSurface))! > MOST_ACROSS * fastest,
      `bodies.${name}.velocity must lie along the surface: a body stays in its place, and its surface can only slide`,
    );
    own.forEach((face, i) => sliding.forEach((component, axis) => (component[face] = onSurface[axis][i])));

    const outflux = (i: number): number =>
      ((faces[own[i]].upper ? 1 : -1) * onFaces[faces[own[i]].axis][i]) / widths[faces[own[i]].axis];
    for (const part of group(own.keys(), (i) => regions.of(faces[own[i]].cell)).values()) {
      const excess = sum(part, outflux) / sum(part, (i) => Math.abs(outflux(i))) || 0;
      for (const i of part) through[own[i]] = onFaces[faces[own[i]].axis][i] * (1 - excess * Math.sign(outflux(i)));
    }
  });
  return { sliding, through };
}
