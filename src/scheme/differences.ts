import { spacing, type Grid } from '../model/grid';

/** D f = Σ_j w_j (f[i+j] − f[i−j]) / Δx, for j = 1, 2, … */
export function centralWeights({ highOrder }: Grid): number[] {
  return highOrder ? [8 / 12, -1 / 12] : [1 / 2];
}

/** The eigenvalue of −D·D along an axis, for the wave that turns by `halfTurns`·π/n in a cell. Exactly 0 in a null mode. */
export function laplacianSymbol(grid: Grid, axis: number, halfTurns: number): number {
  const n = grid.cells[axis];
  if (halfTurns % n === 0) return 0;
  const slope = centralWeights(grid).reduce(
    (sum, weight, j) => sum + 2 * weight * Math.sin((Math.PI * (j + 1) * halfTurns) / n),
    0,
  );
  return (slope / spacing(grid)[axis]) ** 2;
}

/** The greatest value of that symbol, times Δx². */
const PEAK_SYMBOL = { second: 1, high: 1.8831 };

/** Bounds on the spectrum of −D·D without its null modes: the lowest eigenvalue, and the middle of the range. */
export function laplacianSpectrum(grid: Grid): { lowest: number; middle: number } {
  const widths = spacing(grid);
  // The lowest is next to the constant or, on an odd periodic axis, next to the checkerboard.
  const slowest = grid.cells.map((n, axis) => {
    const waves = grid.boundary[axis] !== 'periodic' ? [1] : n % 2 === 0 ? [2] : [2, n - 1];
    return Math.min(...waves.map((halfTurns) => laplacianSymbol(grid, axis, halfTurns)));
  });
  // Where D·D vanishes altogether, any positive bound holds.
  if (slowest.every((value) => value === 0)) return { lowest: widths[0] ** -2, middle: widths[0] ** -2 };
  const lowest = Math.min(...slowest.filter((value) => value > 0));
  const highest = widths.reduce((sum, width, axis) => sum + (slowest[axis] > 0 ? width ** -2 : 0), 0);
  return { lowest, middle: (lowest + PEAK_SYMBOL[grid.highOrder ? 'high' : 'second'] * highest) / 2 };
}
