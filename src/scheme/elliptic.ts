import { range, sum } from 'd3-array';
import { memoisedWeakly } from '../common/memoised';
import { isDisplaced, sealedRegions } from '../mesh/regions';
import { stretches } from '../model/grid';
import { layoutOf, type Layout } from '../model/layout';
import { resolvedWidths, type Model } from '../model/model';

/**
 * The elliptic solver of both back ends. It solves
 *
 *     diagonal · x − Σ over a cell's faces of weight · (x beyond − x) = right side
 *
 * with x = 0 in the ghost cells, by conjugate gradients. Their preconditioner is one multigrid V-cycle with a red–black
 * Gauss–Seidel sweep on the way down and up. It ends when no cell's residual, over the sum of its diagonal and its weights, is more than is allowed.
 */
export const ELLIPTIC = {
  MOST_CYCLES: 500,
  /** No solve need reduce its first residual by more than this, nor make it smaller than this in a solver's units. */
  LEAST_REDUCTION: 1e-6,
  LEAST_RESIDUAL: 1e-15,
  /** The true residual after a Newton step may be so many times what its linear solve was allowed to leave. */
  LEEWAY: 2,
  /** A residual of so many roundings of its terms counts as none. */
  ROUNDINGS: 16,
};

/** `scheme.pressureTolerance`: the false velocity that a solve may leave in a cell, as a share of the flow's speed. */
export const DEFAULT_TOLERANCE = 3e-4;

/** How the cells along an axis come from those of the finer level: so many `pairs` of them merge, the first at `from`. */
export interface Pairing {
  from: number;
  pairs: number;
  /** For each face, the gap that it had on the finer level over that which it has now. */
  ratios: number[];
}

export interface Level extends Layout {
  /** For each axis, how many of the finest cells make one of these, on an even grid. The last may have fewer. */
  spans: number[];
  /** One an axis. Nothing pairs up on the finest level. */
  pairings: Pairing[];
  /** 2; or 4 if a periodic axis has an odd count, so that its last cells need colours of their own. */
  colours: number;
}

export interface Hierarchy {
  /** From the grid itself down to one cell. */
  levels: Level[];
  /**
   * Nothing ties down the level of a sealed region at low Mach number, and a cycle would answer the rounding there with a huge
   * constant. So the coarse levels add this share of a fine cell's weights to its diagonal: far less than the smoothest wave feels.
   */
  grounding: number;
}

/** Where the unknowns are. The faces need one more place than the cells along an axis that is not periodic. */
export type Unknown = 'cells' | 'faces';

/** Only cells that are at most this many times as wide as the narrowest pair up. So they grow squarer, on a stretched grid too. */
const SQUARE_ENOUGH = 1.45;

/** The first cell of the finer level in cell `i`. */
export const firstChild = ({ from, pairs }: Omit<Pairing, 'ratios'>, i: number): number =>
  i + Math.max(0, Math.min(pairs, i - from));

export const parentOf = ({ from, pairs }: Pairing, i: number): number =>
  i - Math.max(0, Math.min(pairs, (i - from + 1) >> 1));

/** Twice the distance across a face: between two centres, or from one to a side. */
function gapAt(widths: number[], wraps: boolean, face: number): number {
  return sum([face - 1, face], (i) => widths[wraps ? (i + widths.length) % widths.length : i]);
}

/** Pairs up the cells of an axis that are no wider than `widest`. They lie together, as cells grow away from the focus. */
function pairUp(fine: number[], wraps: boolean, widest: number): Pairing & { widths: number[] } {
  const from = fine.findIndex((width) => width <= widest);
  const own = { from, pairs: from < 0 ? 0 : (fine.findLastIndex((width) => width <= widest) + 1 - from) >> 1 };
  const widths = range(fine.length - own.pairs).map((i) => sum(fine.slice(firstChild(own, i), firstChild(own, i + 1))));
  const ratioAt = (face: number): number => gapAt(fine, wraps, firstChild(own, face)) / gapAt(widths, wraps, face);
  return { ...own, widths, ratios: range(widths.length + 1).map(ratioAt) };
}

export function hierarchyOf(model: Pick<Model, 'grid' | 'sides'>, unknown: Unknown = 'cells'): Hierarchy {
  const finest = resolvedWidths(model);
  const { ghosts } = layoutOf(model);
  const levels: Level[] = [];
  // In the finest cells.
  let widths = finest.map((_, axis) => {
    const own = Array.from(stretches(model.grid, axis));
    return unknown === 'faces' && ghosts[axis] ? [...own, own.at(-1)!] : own;
  });
  const lengths = widths.map((own, axis) => finest[axis] * sum(own)).filter(Number.isFinite);
  const grounding = lengths.length > 0 ? 0.01 * (Math.min(...finest) / Math.max(...lengths)) ** 2 : 0;

  let pairings: Pairing[] = widths.map(() => ({ from: 0, pairs: 0, ratios: [] }));
  for (let spans = widths.map(() => 1); ;) {
    const cells = widths.map(({ length }) => length);
    const hasSeam = cells.some((n, axis) => !ghosts[axis] && n > 1 && n % 2 === 1);
    if (levels.length === 0 || pairings.some(({ pairs }) => pairs > 0))
      levels.push({ ...layoutOf({ grid: { cells }, sides: model.sides }), spans, pairings, colours: hasSeam ? 4 : 2 });
    const sizes = cells.map((n, axis) => (n > 1 ? spans[axis] * finest[axis] : Infinity));
    const widest = SQUARE_ENOUGH * Math.min(...sizes);
    if (widest === Infinity) return { levels, grounding };
    const paired = widths.map((own, axis) =>
      pairUp(own, !ghosts[axis], sizes[axis] <= widest ? Math.max(spans[axis], widest / finest[axis]) : 0),
    );
    pairings = paired;
    widths = paired.map((own) => own.widths);
    spans = spans.map((span, axis) => (sizes[axis] <= widest ? 2 * span : span));
  }
}

/** From this ε, in a solver's units, the gas itself gives way to a small excess of mass. */
const YIELDING_MACH = 1e-4;

/**
 * A cell that a moving body closes takes its residual with it, so that those of a sealed region no longer sum to 0. Unless the
 * gas yields, or a piston is to compress it, the pressure equation itself then needs that share of its weights on its diagonal.
 */
export const pressureGrounding = memoisedWeakly((model: Model): number => {
  const isRigid = model.movers.length > 0 && model.gas.mach < YIELDING_MACH && !isDisplaced(model);
  return isRigid && sealedRegions(model).length > 0 ? hierarchyOf(model).grounding : 0;
});
