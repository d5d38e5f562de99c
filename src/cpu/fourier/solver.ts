import { cellCount, lineStarts, stride, type Grid } from '../../model/grid';
import { halfTurnsOf, laplacianSymbol, pressureOperator } from '../../scheme/pressure-operator';
import type { Collocation } from '../../scheme/stencils';
import { createFft, type Fft } from './fft';

interface Axis {
  fft: Fft;
  hasWalls: boolean;
  /** The flat offsets of a line's cells, in the order in which it is periodic. */
  ring: number[];
}

/** Solves (α − β D·D) x = r for constant α and β, in the Hartley basis: real, and its own inverse. The null modes are left out. */
export class FourierSolver {
  private readonly axes: Axis[];
  /** The eigenvalue of −D·D for the mode that each cell holds after the transform. */
  private readonly eigenvalues: Float64Array;
  private readonly grid: Grid;

  constructor(mesh: Collocation) {
    const grid = (this.grid = mesh.grid);
    const operator = pressureOperator(mesh);
    this.eigenvalues = new Float64Array(cellCount(grid));
    this.axes = grid.cells.map((n, axis) => {
      const hasWalls = operator.walls[axis];
      const step = stride(grid, axis);
      // Between walls: the even cells upwards, then the odd cells downwards.
      const ring = Array.from({ length: n }, (_, j) => step * (!hasWalls ? j : 2 * j < n ? 2 * j : 2 * (n - j) - 1));
      const symbol = ring.map((_, k) => laplacianSymbol(mesh, axis, halfTurnsOf(hasWalls, k)));
      for (const start of lineStarts(grid, axis))
        ring.forEach((offset, k) => (this.eigenvalues[start + offset] += symbol[k]));
      return { fft: createFft(n), ring, hasWalls };
    });
  }

  solve(alpha: number, beta: number, residual: Float64Array): Float64Array {
    const field = residual.slice();
    this.transform(field);
    this.turnAtWalls(field);
    for (let i = 0; i < field.length; i++) {
      const eigenvalue = this.eigenvalues[i];
      field[i] = eigenvalue === 0 ? 0 : field[i] / (field.length * (alpha + beta * eigenvalue));
    }
    this.turnAtWalls(field);
    this.transform(field);
    return field;
  }

  /** Between walls, turns the modes k and n − k of a ring into two cosines of the mirrored line. It is its own inverse. */
  private turnAtWalls(field: Float64Array): void {
    this.axes.forEach(({ ring, hasWalls }, axis) => {
      for (let k = 1, n = ring.length; 2 * k < n && hasWalls; k++) {
        const angle = Math.PI / 4 + (Math.PI * k) / (2 * n);
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        for (const start of lineStarts(this.grid, axis)) {
          const up = field[start + ring[k]];
          const down = field[start + ring[n - k]];
          field[start + ring[k]] = cos * up + sin * down;
          field[start + ring[n - k]] = sin * up - cos * down;
        }
      }
    });
  }

  /** Takes two lines at a time, as the parts of one complex line. */
  private transform(field: Float64Array): void {
    this.axes.forEach(({ fft, ring }, axis) => {
      const n = ring.length;
      const re = new Float64Array(n);
      const im = new Float64Array(n);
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
