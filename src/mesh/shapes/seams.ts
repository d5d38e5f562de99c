import { AXIS_NAMES, spacing, type Grid } from '../../model/grid';
import type { Domain } from '../../model/domain';
import { isPeriodic } from '../../model/sides';
import { centresOf, shifted, type Points } from './points';
import type { Shape } from './shape';

/** A body is looked for this share of a cell beyond a side. One that only touches the side is not there. */
const OVERHANG = 0.25;

/** One layer of a grid's centres, moved to `place` along an axis. */
function layerAt(grid: Grid, axis: number, place: number): Points {
  const centres = centresOf(grid);
  const shift = grid.cells.map((_, each) => (each === axis ? place - centres.placeOf(axis, 0) : 0));
  return shifted({ ...centres, cells: grid.cells.with(axis, 1) }, shift);
}

/** The name of a periodic axis along which a shape leaves the domain, and none of `all` comes back in opposite. A floor that covers a whole side does not count. */
export function axisThatCuts({ grid, sides }: Domain, shape: Shape, all: Shape[]): string | undefined {
  const isCutAlong = (axis: number): boolean => {
    const ends = [grid.lower[axis], grid.upper[axis]];
    const overhang = OVERHANG * spacing(grid)[axis];
    return [-overhang, overhang].some((shift, upper) => {
      const beyond = shape.sample(layerAt(grid, axis, ends[upper] + shift)).inside;
      if (!beyond.includes(0) || !beyond.includes(1)) return false;
      const opposite = all.map((each) => each.sample(layerAt(grid, axis, ends[1 - upper] + shift)).inside);
      return beyond.some((isInside, point) => isInside && !opposite.some((inside) => inside[point]));
    });
  };
  return AXIS_NAMES[sides.findIndex((pair, axis) => isPeriodic(pair) && grid.cells[axis] > 1 && isCutAlong(axis))];
}
