import { memoisedWeakly } from '../common/memoised';
import type { Domain, Solids } from '../model/domain';
import { cellCount, coordinates, placeAt } from '../model/grid';
import { indicesOf } from '../model/layout';
import { hasSupplies, type Model } from '../model/model';
import { aperturesOn, openSides, placedSides } from '../model/openings';
import { distanceAt, positionAt, toStart } from '../model/positions';
import type { Opening } from '../model/sides';

/** The parts into which the bodies divide the fluid. */
export interface Regions {
  /** The region of a cell, or −1 if it is closed. */
  of(cell: number): number;
  /** For each region, whether it touches an inflow, and an outflow. */
  touches: Record<Opening['kind'], boolean>[];
}

/** Union–find over the open faces. Each cell points to an earlier one of its region, so one pass in order then numbers them. */
const connect = memoisedWeakly(({ layout, apertures, fraction }: Solids): { labels: Int32Array; count: number } => {
  const { indexOf, cellOf, below } = indicesOf(layout);
  const parents = indexOf.map((_, cell) => cell);
  const rootOf = (cell: number): number => {
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  apertures.forEach((own, axis) =>
    indexOf.forEach((face, cell) => {
      if (own[face] === 0 || cellOf[below[axis][face]] < 0) return;
      const root = rootOf(cell);
      const other = rootOf(cellOf[below[axis][face]]);
      parents[Math.max(root, other)] = Math.min(root, other);
    }),
  );
  let count = 0;
  const labels = new Int32Array(parents.length);
  parents.forEach((parent, cell) => (labels[cell] = !fraction[cell] ? -1 : parent === cell ? count++ : labels[parent]));
  return { labels, count };
});

export function regionsOf(domain: Domain): Regions {
  const { labels, count } = domain.solids ? connect(domain.solids) : { labels: undefined, count: 1 };
  const of = (cell: number): number => labels?.[cell] ?? 0;
  const touches = Array.from({ length: count }, () => ({ inflow: false, outflow: false }));
  for (const side of openSides(domain))
    aperturesOn(domain, side).forEach(
      (aperture, i) => aperture && (touches[of(side.cells[i])][side.opening.kind] = true),
    );
  return { of, touches };
}

/**
 * The cells of each region whose mass cannot change. The pressure equation hardly feels their level at low Mach number,
 * so the solvers impose that mass directly. At ε = 0 inflows must balance, and so change none.
 */
export function sealedRegions(model: Model): Int32Array[] {
  if (hasSupplies(model)) return [];
  const { of, touches } = regionsOf(model);
  const cells = touches.map(({ inflow, outflow }) =>
    !outflow && (!inflow || model.gas.mach === 0) ? ([] as number[]) : undefined,
  );
  for (let cell = 0, count = cellCount(model.grid); cell < count; cell++) cells[of(cell)]?.push(cell);
  return cells.flatMap((own) => (own ? [Int32Array.from(own)] : []));
}

/** Whether a body moves in or out through a side, as a piston does, and so changes the volume of the fluid. */
export const isDisplaced = memoisedWeakly((model: Model): boolean =>
  model.movers.some((mover) => {
    const { grid } = model;
    const { distances, about, speeds, spring } = mover;
    const back = toStart(about, positionAt(model, mover, 0));
    const isCovered = (cell: number): boolean =>
      distanceAt(distances, back(coordinates(grid, cell).map((i, axis) => placeAt(grid, axis, i + 0.5)))) < 0;
    return placedSides(model, ({ wraps }) => !wraps).some(
      ({ axis, cells }) => (spring ? spring.stiffness[axis] !== null : speeds[axis] > 0) && cells.some(isCovered),
    );
  }),
);
