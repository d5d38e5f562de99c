import { cellCount, spacing, stride, type Grid } from '../scheme/grid';
import { createFft, type Fft } from './fft';
import { lineStarts } from './operators';

interface Axis {
  fft: Fft;
  /** The flat offsets of a line's cells, in the order in which D·D is periodic. */
  ring: number[];
}

/** Solves (α − β D·D) x = r for constant α and β, in the Hartley basis: real, and its own inverse. */
export class FourierSolver {
  private readonly axes: Axis[];
  /** The eigenvalue of −D·D for the mode that each cell holds after the transform. */
  private readonly eigenvalues: Float64Array;

  constructor(private readonly grid: Grid) {
    this.eigenvalues = new Float64Array(cellCount(grid));
    this.axes = grid.cells.map((n, axis) => {
      const wall = grid.boundary[axis] === 'wall';
      const [step, width] = [stride(grid, axis), spacing(grid)[axis]];
      // Between walls: the even cells upwards, then the odd cells downwards.
      const ring = Array.from({ length: n }, (_, j) => step * (!wall ? j : 2 * j < n ? 2 * j : 2 * (n - j) - 1));
      const symbol = ring.map((_, k) => (Math.sin((Math.PI * ((wall ? k : 2 * k) % n)) / n) / width) ** 2);
      for (const start of lineStarts(grid, axis))
        ring.forEach((offset, k) => (this.eigenvalues[start + offset] += symbol[k]));
      return { fft: createFft(n), ring };
    });
  }

  /** The null modes of D·D are left out. */
  solve(alpha: number, beta: number, residual: Float64Array): Float64Array {
    const field = residual.slice();
    this.transform(field);
    for (let i = 0; i < field.length; i++) {
      field[i] = this.eigenvalues[i] === 0 ? 0 : field[i] / (field.length * (alpha + beta * this.eigenvalues[i]));
    }
    this.transform(field);
    return field;
  }

  /** Takes two lines at a time, as the parts of one complex line. */
  private transform(field: Float64Array): void {
    this.axes.forEach(({ fft, ring }, axis) => {
      const n = ring.length;
      const [re, im] = [new Float64Array(n), new Float64Array(n)];
      const starts = [...lineStarts(this.grid, axis)];
      for (let line = 0; line < starts.length; line += 2) {
        const [first, second = first] = starts.slice(line, line + 2);
        for (let j = 0; j < n; j++) {
          re[j] = field[first + ring[j]];
          im[j] = field[second + ring[j]];
        }
        fft(re, im);
        for (let k = 0; k < n; k++) {
          const opposite = k === 0 ? 0 : n - k;
          field[first + ring[k]] = (re[k] - im[k] + re[opposite] + im[opposite]) / 2;
          field[second + ring[k]] = (re[k] + im[k] - re[opposite] + im[opposite]) / 2;
        }
      }
    });
  }
}
