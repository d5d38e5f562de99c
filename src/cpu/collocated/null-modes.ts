import { cellCount, stride, type Grid } from '../../model/grid';
import type { PressureOperator } from '../../scheme/pressure-operator';

/** Takes the null modes of the pressure operator out of fields. They are constant on each sublattice. */
export class NullModes {
  /** The sublattice of each cell. */
  private readonly labels: Uint8Array;

  constructor(grid: Grid, { sublattices }: PressureOperator) {
    this.labels = new Uint8Array(cellCount(grid));
    sublattices.forEach((count, axis) => {
      const step = stride(grid, axis);
      for (let i = 0; i < this.labels.length; i++) this.labels[i] |= (Math.floor(i / step) % count) << axis;
    });
  }

  /** Shifts `field` on each sublattice, so that its mean there, weighted if need be, is zero. */
  remove(field: Float64Array, weights?: Float64Array): Float64Array {
    const { labels } = this;
    const sums = new Float64Array(8);
    const totals = new Float64Array(8);
    for (let i = 0; i < field.length; i++) {
      const weight = weights ? weights[i] : 1;
      sums[labels[i]] += weight * field[i];
      totals[labels[i]] += weight;
    }
    for (let i = 0; i < field.length; i++) field[i] -= sums[labels[i]] / totals[labels[i]];
    return field;
  }
}
