import { mean, sum } from 'd3-array';
import { largestMagnitude, magnitude } from '../common/field';
import type { LevelSet } from '../mesh/shapes/level-set';
import type { Solids } from '../model/domain';
import { sampleAt } from '../model/formulas';
import { spacing } from '../model/grid';
import { placeAlong } from '../model/layout';
import { formulasOf } from './formulas';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** The share of its greatest speed at which a surface may move across itself on average, as it does at a corner. */
const MOST_ACROSS = 0.05;

const NEWTON_STEPS = 3;

/** Moves points onto a surface that is a few `width`s away at most, in place. Returns its normals there, or 0 where it has none. */
function moveOnto(levelSet: LevelSet, points: Float64Array[], width: number): Float64Array[] {
  const reach = 1e-3 * width;
  for (let step = 0; ; step++) {
    const slopes = points.map((own, axis) => {
      const [ahead, behind] = [reach, -reach].map((shift) =>
        levelSet(
          points.with(
            axis,
            own.map((value) => value + shift),
          ),
        ),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2 * reach));
    });
    const sizes = magnitude(slopes);
    const normals = slopes.map((slope) => slope.map((value, i) => value / sizes[i] || 0));
    if (step === NEWTON_STEPS) return normals;
    const heights = levelSet(points).map((value, i) => Math.max(-width, Math.min(width, value / sizes[i] || 0)));
    points.forEach((own, axis) => heights.forEach((height, i) => (own[i] -= height * normals[axis][i])));
  }
}

/** Fills `Walls.sliding`, with the velocity at the nearest point of each surface that slides. */
export function addSliding(definition: Case, { walls, layout }: Solids, levelSetOf: (name: string) => LevelSet): void {
  const [{ lower }, widths] = [definition.grid, spacing(definition.grid)];
  Object.entries(definition.bodies ?? {}).forEach(([name, { velocity }], body) => {
    const own = velocity ? [...walls.bodies.keys()].filter((wall) => walls.bodies[wall] === body) : [];
    if (own.length === 0) return;
    const axisOf = (wall: number): number => Math.floor(walls.faces[wall] / layout.count);
    const points = widths.map((width, axis) =>
      Float64Array.from(
        own,
        (wall) =>
          lower[axis] +
          width * (placeAlong(layout, walls.faces[wall] % layout.count, axis) + (axis === axisOf(wall) ? 0 : 0.5)),
      ),
    );
    const normals = moveOnto(levelSetOf(name), points, Math.max(...widths));
    const values = sampleAt(points, formulasOf(definition, `bodies.${name}.`, { velocity }));
    const fastest = largestMagnitude(magnitude(values));
    refuseIf(!Number.isFinite(fastest), `bodies.${name}.velocity is not finite everywhere on the surface`);
    const across = mean(own, (_, i) => Math.abs(sum(normals, (normal, axis) => normal[i] * values[axis][i])))!;
    refuseIf(
      across > MOST_ACROSS * fastest,
      `bodies.${name}.velocity must lie along the surface: a body stays in its place, and its surface can only slide`,
    );
    own.forEach((wall, i) => (walls.sliding[wall] = values[axisOf(wall)][i]));
  });
}
