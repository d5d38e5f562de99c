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

export interface Level extends Layout {
  /** For each axis, how many of the finest cells make one of these. The last along an axis may have fewer. */
  spans: number[];
  /** 2; or 4 if a periodic axis has an odd count, so that its last cells need colours of their own. */
  colours: number;
}

/** Cells pair up only along axes in which they are at most this many times as wide as in the narrowest. So they grow squarer. */
const SQUARE_ENOUGH = 1.45;

/** From the grid itself down to one cell. */
export function levelsOf(model: Pick<Model, 'grid' | 'sides'>): Level[] {
  const [widths, levels] = [resolvedWidths(model), [] as Level[]];
  for (let spans = widths.map(() => 1); ;) {
    const cells = model.grid.cells.map((n, axis) => Math.ceil(n / spans[axis]));
    const layout = layoutOf({ grid: { cells }, sides: model.sides });
    const hasSeam = cells.some((n, axis) => !layout.ghosts[axis] && n > 1 && n % 2 === 1);
    levels.push({ ...layout, spans, colours: hasSeam ? 4 : 2 });
    const sizes = cells.map((n, axis) => (n > 1 ? spans[axis] * widths[axis] : Infinity));
    if (Math.min(...sizes) === Infinity) return levels;
    spans = spans.map((span, axis) => (sizes[axis] <= SQUARE_ENOUGH * Math.min(...sizes) ? 2 * span : span));
  }
}

/**
 * Nothing ties down the level of a sealed region at low Mach number, and a cycle would answer the rounding there with a huge
 * constant. So the coarse levels add this share of a fine cell's weights to its diagonal: far less than the smoothest wave feels.
 */
export function groundingOf(model: Pick<Model, 'grid' | 'sides'>): number {
  const widths = resolvedWidths(model);
  const lengths = widths.map((width, axis) => width * model.grid.cells[axis]).filter(Number.isFinite);
  return lengths.length > 0 ? 0.01 * (Math.min(...widths) / Math.max(...lengths)) ** 2 : 0;
}
