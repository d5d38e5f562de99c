import { memoisedWeakly } from '../common/memoised';
import { isStretched, stretches } from '../model/grid';
import { indicesOf, layoutOf, placeAlong, type Layout } from '../model/layout';
import { resolvedWidths, type Model } from '../model/model';

/**
 * The sizes of the cells and the faces of a layout. A ghost cell is as wide as the one inside it. Stretches, areas and sizes
 * are over those of the finest cell, and so are 1 on an even grid.
 */
export class Metric {
  /** Of the finest cells. It is infinite along a flat axis. */
  readonly spacing: number[];
  private readonly stretches?: Float64Array[];
  private readonly below: Int32Array[];
  private readonly cellOf: Int32Array;

  constructor(model: Model, layout: Layout) {
    ({ below: this.below, cellOf: this.cellOf } = indicesOf(layout));
    this.spacing = resolvedWidths(model);
    if (!isStretched(model.grid)) return;
    this.stretches = layout.cells.map((n, axis) => {
      const own = stretches(model.grid, axis);
      const placeOf = (index: number): number => Math.max(0, Math.min(n - 1, placeAlong(layout, index, axis)));
      return new Float64Array(layout.count).map((_, index) => own[placeOf(index)]);
    });
  }

  stretch(axis: number, index: number): number {
    return this.stretches ? this.stretches[axis][index] : 1;
  }

  width(axis: number, index: number): number {
    return this.spacing[axis] * this.stretch(axis, index);
  }

  widths(index: number): number[] {
    return this.stretches ? this.spacing.map((_, axis) => this.width(axis, index)) : this.spacing;
  }

  /** The length of a face's box, which reaches from the centre below it to that above. */
  reach(axis: number, face: number): number {
    return this.spacing[axis] * this.boxStretch(axis, face);
  }

  /** The distance over which a gradient is taken across a face. A side is half a cell from the centre beside it. */
  gap(axis: number, face: number): number {
    const isOnSide = this.cellOf[face] < 0 || this.cellOf[this.below[axis][face]] < 0;
    return this.reach(axis, face) / (isOnSide ? 2 : 1);
  }

  area(axis: number, face: number): number {
    return this.size(face) / this.stretch(axis, face);
  }

  size(index: number): number {
    return this.stretches ? this.stretches.reduce((product, own) => product * own[index], 1) : 1;
  }

  boxSize(axis: number, face: number): number {
    return this.area(axis, face) * this.boxStretch(axis, face);
  }

  /** Of a face's box, `along` any axis. */
  boxWidth(axis: number, face: number, along: number): number {
    return along === axis ? this.reach(axis, face) : this.width(along, face);
  }

  /** From the face before an `upper` one, `along` any axis, to that one. */
  distance(axis: number, upper: number, along: number): number {
    return along === axis ? this.width(axis, this.below[axis][upper]) : this.reach(along, upper);
  }

  /** The mean over a face's box of what its `lower` and its `upper` cell have. */
  boxMean(axis: number, face: number, lower: number, upper: number): number {
    const share = this.stretch(axis, face) / (2 * this.boxStretch(axis, face));
    return (1 - share) * lower + share * upper;
  }

  private boxStretch(axis: number, face: number): number {
    return (this.stretch(axis, face) + this.stretch(axis, this.below[axis][face])) / 2;
  }
}

export const metricOf = memoisedWeakly(
  (model: Model): Metric => new Metric(model, model.solids?.layout ?? layoutOf(model)),
);
