import type { Field } from '../common/field';
import { cellIn, fluidBeside, runsAlong, type Domain } from './domain';
import { cellCount, coordinates } from './grid';
import { isPeriodic, type Side } from './sides';

/**
 * D cannot see a pressure that alternates from cell to cell, and open sides, corners and steps excite one. The flow
 * feels only the pressure on the faces, the mean of their two cells, which has no such stripes. So users get the mean of
 * each cell's faces: the filter (1, 2, 1)/4 along each axis. It keeps the mass between walls.
 */

/** The weights of a cell beside an outflow, and of the next two. They keep a straight line, and remove its stripes. */
const BESIDE_OUTFLOW = [3 / 4, 1 / 2, -1 / 4];

const isOutflow = ({ opening }: Side): boolean => opening?.kind === 'outflow';

/** Whether the fluid is anything but a set of boxes, between bodies that are whole layers of cells. Those are plain walls. */
export function hasCorners(domain: Domain): boolean {
  const cells = domain.sides.map((_, axis) => {
    const runs = runsAlong(domain, axis);
    const layers = new Uint8Array(domain.grid.cells[axis]);
    for (const { first, count, length } of runs) for (let i = first; i < first + count; i++) layers[i % length] = 1;
    return layers.reduce((total, isOpen) => total + isOpen, 0);
  });
  return cellCount({ cells }) !== runsAlong(domain, 0).reduce((total, { count }) => total + count, 0);
}

/** Terrain counts as stepped where this share of the density at rest alternates from cell to cell. A step of 5% has that. */
const STEPPED_SHARE = 0.01;

/** Takes from five cells the amplitude of what alternates, and nothing from a cubic. */
const ALTERNATION = [1, -4, 6, -4, 1].map((weight) => weight / 16);

export function hasSteps(domain: Domain, rest: Field): boolean {
  return domain.sides.some((_, axis) =>
    runsAlong(domain, axis).some((run) => {
      for (let i = 0; i + ALTERNATION.length <= run.count; i++) {
        const amplitude = ALTERNATION.reduce((total, weight, j) => total + weight * rest[cellIn(run, i + j)], 0);
        if (Math.abs(amplitude) > STEPPED_SHARE * rest[cellIn(run, i + 2)]) return true;
      }
      return false;
    }),
  );
}

/** In place. */
export function removeStripes(domain: Domain, field: Float64Array): Float64Array {
  domain.sides.forEach((pair, axis) => {
    const line = new Float64Array(domain.grid.cells[axis]);
    for (const run of runsAlong(domain, axis)) {
      const last = run.count - 1;
      const wraps = isPeriodic(pair) && run.ends[0] < 0;
      for (let i = 0; i <= last; i++) line[i] = field[cellIn(run, i)];
      for (let i = 0; i <= last; i++) {
        const behind = line[i > 0 ? i - 1 : wraps ? last : 0];
        const ahead = line[i < last ? i + 1 : wraps ? 0 : last];
        field[cellIn(run, i)] = line[i] + (behind - line[i] + (ahead - line[i])) / 4;
      }
      pair.forEach((side, upper) => {
        if (!isOutflow(side) || run.ends[upper] >= 0 || last < 2) return;
        const inwards = (i: number): number => (upper ? last - i : i);
        field[cellIn(run, inwards(0))] = BESIDE_OUTFLOW.reduce(
          (total, weight, i) => total + weight * line[inwards(i)],
          0,
        );
      });
    }
  });
  return field;
}

export type Weighted = [cell: number, weight: number];

function weightsAlong(domain: Domain, cell: number, axis: number): Weighted[] {
  const place = coordinates(domain.grid, cell)[axis];
  for (const [upper, side] of domain.sides[axis].entries()) {
    if (!isOutflow(side) || place !== upper * (domain.grid.cells[axis] - 1)) continue;
    const second = fluidBeside(domain, cell, axis, 1 - 2 * upper);
    const third = second === undefined ? undefined : fluidBeside(domain, second, axis, 1 - 2 * upper);
    if (third !== undefined) return [cell, second!, third].map((each, i) => [each, BESIDE_OUTFLOW[i]]);
  }
  return [
    [cell, 1 / 2],
    ...[-1, 1].map((towards): Weighted => [fluidBeside(domain, cell, axis, towards) ?? cell, 1 / 4]),
  ];
}

/** The weights that take from a field what these take from it after `removeStripes`. A cell may come several times. */
export function withoutStripes(domain: Domain, weights: Weighted[]): Weighted[] {
  return domain.sides.reduceRight(
    (outer, _, axis) =>
      outer.flatMap(([cell, weight]) =>
        weightsAlong(domain, cell, axis).map(([each, share]): Weighted => [each, weight * share]),
      ),
    weights,
  );
}
