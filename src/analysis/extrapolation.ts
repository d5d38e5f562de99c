import type { Estimate } from './load-statistics';

/** What one grid gives. Its uncertainty is that in time. */
export interface GridValue extends Estimate {
  spacing: number;
}

/** The value on a grid without end. The uncertainty is that of the grid, and of the time. */
export interface Extrapolated extends Estimate {
  /** As observed. It is null unless the values approach a limit from one side. */
  order: number | null;
}

/** Cut cells give an order between these, and one that is observed beyond them is chance. */
const ORDERS = { least: 1, most: 2 };

/** Differences that shrink more slowly than at this order show no convergence. */
const CONVERGING = 0.5;

/** Roache's factors of safety: with an order that three grids confirm, and without. */
const SAFETY = { confirmed: 1.25, assumed: 3 };

const SEARCH = { highest: 8, bisections: 40 };

/** The order at which the coarser of two differences is `ratio` times the finer. */
function observedOrder([coarse, middle, fine]: number[], ratio: number): number {
  let low = 0;
  let high = SEARCH.highest;
  for (let i = 0; i < SEARCH.bisections; i++) {
    const order = (low + high) / 2;
    const expected = (coarse ** order - middle ** order) / (middle ** order - fine ** order);
    [low, high] = expected < ratio ? [order, high] : [low, order];
  }
  return low;
}

/** Richardson's extrapolation from three grids, the coarsest first, with Roache's grid convergence index for an error bar. */
export function extrapolate(grids: GridValue[]): Extrapolated {
  const [coarse, middle, fine] = grids;
  const first = middle.value - coarse.value;
  const second = fine.value - middle.value;
  const spacings = grids.map(({ spacing }) => spacing / fine.spacing);
  /** What is left of the error on the finest grid, by the change from another to it. */
  const leftAfter = (grid: number, order: number): number =>
    (fine.value - grids[grid].value) / (spacings[grid] ** order - 1);
  const inTime = Math.max(middle.uncertainty, fine.uncertainty);

  const observed = first * second > 0 ? observedOrder(spacings, first / second) : 0;
  if (observed >= CONVERGING) {
    const order = Math.min(ORDERS.most, Math.max(ORDERS.least, observed));
    // The two finer grids may agree by chance, so the coarsest has a say too.
    const error = Math.max(Math.abs(leftAfter(1, order)), Math.abs(leftAfter(0, order)));
    return { value: fine.value + leftAfter(1, order), uncertainty: SAFETY.confirmed * error + inTime, order: observed };
  }
  // Values that keep to one direction may have far to go. Those that go to and fro have bracketed most of their error.
  const assumed = first * second > 0 ? ORDERS.least : ORDERS.most;
  const error = Math.max(SAFETY.assumed * Math.abs(leftAfter(1, assumed)), Math.abs(first));
  return { value: fine.value, uncertainty: error + inTime, order: null };
}
