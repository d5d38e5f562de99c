import { cellIn, closedFaces, runsAlong, type Domain } from './domain';
import { cellCount, stride } from './grid';
import { openSides } from './openings';
import { isPeriodic, type Opening } from './sides';

/** The parts into which the bodies divide the fluid. */
export interface Regions {
  /** The region of a fluid cell. */
  of(cell: number): number;
  /** For each region, whether it touches an inflow, and an outflow. */
  touches: Record<Opening['kind'], boolean>[];
}

const connected = new WeakMap<Uint8Array, { labels: Int32Array; count: number }>();

/** Union–find over the runs. Each cell points to an earlier one of its region, so one pass in order then numbers them. */
function connect(domain: Domain, owner: Uint8Array): { labels: Int32Array; count: number } {
  const parents = new Int32Array(owner.length).map((_, cell) => cell);
  const rootOf = (cell: number): number => {
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  for (const run of domain.sides.flatMap((_, axis) => runsAlong(domain, axis))) {
    let root = rootOf(cellIn(run, 0));
    for (let i = 1; i < run.count; i++) {
      const other = rootOf(cellIn(run, i));
      root = parents[Math.max(root, other)] = Math.min(root, other);
    }
  }
  let count = 0;
  const labels = new Int32Array(owner.length);
  parents.forEach((parent, cell) => (labels[cell] = owner[cell] ? -1 : parent === cell ? count++ : labels[parent]));
  return { labels, count };
}

export function regionsOf(domain: Domain): Regions {
  const owner = domain.solids?.owner;
  if (owner && !connected.has(owner)) connected.set(owner, connect(domain, owner));
  const { labels, count } = owner ? connected.get(owner)! : { labels: undefined, count: 1 };
  const of = (cell: number): number => labels?.[cell] ?? 0;
  const touches = Array.from({ length: count }, () => ({ inflow: false, outflow: false }));
  for (const { opening, cells } of openSides(domain))
    for (const cell of cells) if (!owner?.[cell]) touches[of(cell)][opening.kind] = true;
  return { of, touches };
}

/** The fields to which D gives no gradient. Each is ±1 on the cells that have its `label`, and 0 on the others. */
export interface FlatModes {
  /** −1 for a cell that is in none. */
  labelOf(cell: number): number;
  signOf(cell: number): number;
}

/**
 * An outflow ties the pressure of its region down. A region without one has a level of its own: on each sublattice, along
 * a periodic axis that no body breaks. Between two outflows that no body parts, the pressure may still alternate.
 */
export function flatModesOf(domain: Domain): FlatModes {
  const { grid, sides } = domain;
  const regions = regionsOf(domain);
  const broken = new Set(closedFaces(domain).map(({ axis }) => axis));
  const outflows = sides.map((pair) => pair.filter(({ opening }) => opening?.kind === 'outflow').length);
  const unbroken = [...sides.keys()].filter((axis) => !broken.has(axis));
  const split = unbroken.filter((axis) => isPeriodic(sides[axis]) && grid.cells[axis] % 2 === 0);
  const alternating = unbroken.filter((axis) => outflows[axis] === 2);
  const isTied = outflows.some((count, axis) => count > 0 && !alternating.includes(axis));
  const steps = sides.map((_, axis) => stride(grid, axis));
  const parity = (cell: number, axis: number): number => (Math.floor(cell / steps[axis]) % grid.cells[axis]) % 2;
  return {
    labelOf: (cell) =>
      domain.solids?.owner[cell] || (isTied && regions.touches[regions.of(cell)].outflow)
        ? -1
        : split.reduce((label, axis) => 2 * label + parity(cell, axis), regions.of(cell)),
    signOf: (cell) => alternating.reduce((sign, axis) => (parity(cell, axis) ? -sign : sign), 1),
  };
}

/**
 * The cells of each flat mode whose mass cannot change. The pressure equation hardly feels their level at low Mach number,
 * so the solvers impose that mass directly. At ε = 0 inflows must balance, and so change none.
 */
export function sealedPockets(domain: Domain, mach: number): Int32Array[] {
  const regions = regionsOf(domain);
  const isSealed = regions.touches.map(({ inflow, outflow }) => !outflow && (!inflow || mach === 0));
  if (!isSealed.includes(true)) return [];
  const modes = flatModesOf(domain);
  const pockets = new Map<number, number[]>();
  for (let cell = 0, cells = cellCount(domain.grid); cell < cells; cell++) {
    const label = isSealed[regions.of(cell)] ? modes.labelOf(cell) : -1;
    if (label >= 0) (pockets.get(label) ?? pockets.set(label, []).get(label)!).push(cell);
  }
  return [...pockets.values()].map((cells) => Int32Array.from(cells));
}
