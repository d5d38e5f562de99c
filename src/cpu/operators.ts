import { cellCount, ringCount, spacing, stride, type Grid } from '../model/grid';
import { centralWeights } from '../scheme/differences';

/** `target` += `weight` · `field` */
export function addScaled(target: Float64Array, weight: number, field: Float64Array): void {
  if (weight === 0) return;
  for (let i = 0; i < target.length; i++) target[i] += weight * field[i];
}

export function dot(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

/** The flat index of the first cell of every line of cells along `axis`. */
export function* lineStarts(grid: Grid, axis: number): Generator<number> {
  const inner = stride(grid, axis);
  const total = cellCount(grid);
  for (let outer = 0; outer < total; outer += inner * grid.cells[axis]) {
    for (let i = 0; i < inner; i++) yield outer + i;
  }
}

/** Reads lines of cells along one axis, with `ghosts` cells beyond each end. A wall is a mirror. */
export class LineReader {
  private readonly offsets: Int32Array;
  private readonly mirrored: Uint8Array;

  constructor(grid: Grid, axis: number, ghosts: number) {
    const n = grid.cells[axis];
    const period = grid.boundary[axis] === 'periodic' ? n : 2 * n;
    const step = stride(grid, axis);
    this.offsets = new Int32Array(n + 2 * ghosts);
    this.mirrored = new Uint8Array(n + 2 * ghosts);
    for (let j = 0; j < this.offsets.length; j++) {
      const i = (j - ghosts + ghosts * period) % period;
      this.mirrored[j] = Number(i >= n);
      this.offsets[j] = (i < n ? i : 2 * n - 1 - i) * step;
    }
  }

  newLine(): Float64Array {
    return new Float64Array(this.offsets.length);
  }

  /** An `odd` field, the momentum along this axis, changes sign in the mirror. */
  read(field: Float64Array, start: number, odd: boolean, line: Float64Array): void {
    for (let j = 0; j < line.length; j++) {
      const value = field[start + this.offsets[j]];
      line[j] = odd && this.mirrored[j] ? -value : value;
    }
  }
}

/** The central difference D f: (f[i+1] − f[i−1]) / 2Δx, or its fourth-order form. */
export function difference(grid: Grid, field: Float64Array, axis: number, odd: boolean): Float64Array {
  const result = new Float64Array(field.length);
  const [near, far = 0] = centralWeights(grid);
  const reader = new LineReader(grid, axis, 2);
  const line = reader.newLine();
  const [n, step, width] = [grid.cells[axis], stride(grid, axis), spacing(grid)[axis]];
  for (const start of lineStarts(grid, axis)) {
    reader.read(field, start, odd, line);
    for (let i = 0; i < n; i++)
      result[start + i * step] = (near * (line[i + 3] - line[i + 1]) + far * (line[i + 4] - line[i])) / width;
  }
  return result;
}

export function gradient(grid: Grid, scalar: Float64Array): Float64Array[] {
  return grid.cells.map((_, axis) => difference(grid, scalar, axis, false));
}

export function divergence(grid: Grid, vector: Float64Array[]): Float64Array {
  const sum = difference(grid, vector[0], 0, true);
  for (let axis = 1; axis < vector.length; axis++) addScaled(sum, 1, difference(grid, vector[axis], axis, true));
  return sum;
}

/** The sets of cells that D·D links. A field that is constant on each of them is one of its null modes. */
export class Sublattices {
  private readonly labels: Uint8Array;

  constructor(grid: Grid) {
    this.labels = new Uint8Array(cellCount(grid));
    grid.cells.forEach((_, axis) => {
      if (ringCount(grid, axis) === 1) return;
      const step = stride(grid, axis);
      for (let i = 0; i < this.labels.length; i++) this.labels[i] |= (Math.floor(i / step) % 2) << axis;
    });
  }

  /** Shifts `field` on each sublattice, so that its mean there, weighted if need be, is zero. */
  removeMeans(field: Float64Array, weights?: Float64Array): Float64Array {
    const { labels } = this;
    const [sums, totals] = [new Float64Array(8), new Float64Array(8)];
    for (let i = 0; i < field.length; i++) {
      const weight = weights ? weights[i] : 1;
      sums[labels[i]] += weight * field[i];
      totals[labels[i]] += weight;
    }
    for (let i = 0; i < field.length; i++) field[i] -= sums[labels[i]] / totals[labels[i]];
    return field;
  }
}
