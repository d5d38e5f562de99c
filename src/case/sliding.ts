import { mean, sum } from 'd3-array';
import { largestMagnitude, magnitude, median } from '../common/field';
import type { LevelSet } from '../mesh/shapes/level-set';
import type { Solids } from '../model/domain';
import { sampleAt } from '../model/formulas';
import { placeAt, spacing, stretches } from '../model/grid';
import { placeAlong } from '../model/layout';
import { formulasOf } from './formulas';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** The share of its greatest speed at which a surface may move across itself on average, as it does at a corner. */
const MOST_ACROSS = 0.05;

const NEWTON_STEPS = 3;

/** Moves points onto a surface that is a few of their `widths` away at most, in place. Returns its normals there, or 0 where it has none. */
function moveOnto(levelSet: LevelSet, points: Float64Array[], widths: Float64Array): Float64Array[] {
  const reaches = widths.map((width) => 1e-3 * width);
  for (let step = 0; ; step++) {
    const slopes = points.map((own, axis) => {
      const [ahead, behind] = [1, -1].map((way) =>
        levelSet(
          points.with(
            axis,
            own.map((value, i) => value + way * reaches[i]),
          ),
        ),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2 * reaches[i]));
    });
    const sizes = magnitude(slopes);
    const normals = slopes.map((slope) => slope.map((value, i) => value / sizes[i] || 0));
    if (step === NEWTON_STEPS) return normals;
    const heights = levelSet(points).map((value, i) => median(-widths[i], widths[i], value / sizes[i] || 0));
    points.forEach((own, axis) => heights.forEach((height, i) => (own[i] -= height * normals[axis][i])));
  }
}

/** Fills `Walls.sliding`, with the velocity at the nearest point of each surface that slides. */
export function addSliding(definition: Case, { walls, layout }: Solids, levelSetOf: (name: string) => LevelSet): void {
  const { grid } = definition;
  const cellWidths = spacing(grid).map((finest, axis) => stretches(grid, axis).map((stretch) => stretch * finest));
  Object.entries(definition.bodies ?? {}).forEach(([name, { velocity }], body) => {
    const own = velocity ? [...walls.bodies.keys()].filter((wall) => walls.bodies[wall] === body) : [];
    if (own.length === 0) return;
    const axisOf = (wall: number): number => Math.floor(walls.faces[wall] / layout.count);
    const cellOf = (wall: number, axis: number): number => placeAlong(layout, walls.faces[wall] % layout.count, axis);
    const points = grid.cells.map((_, axis) =>
      Float64Array.from(own, (wall) => placeAt(grid, axis, cellOf(wall, axis) + (axis === axisOf(wall) ? 0 : 0.5))),
    );
    const widths = Float64Array.from(own, (wall) =>
      Math.max(...cellWidths.map((along, axis) => along[median(0, along.length - 1, cellOf(wall, axis))])),
    );
    const normals = moveOnto(levelSetOf(name), points, widths);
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
