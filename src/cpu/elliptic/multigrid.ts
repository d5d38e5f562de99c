import { indicesOf, placeAlong, type Indices } from '../../model/layout';
import type { Model } from '../../model/model';
import { firstChild, hierarchyOf, parentOf, type Level, type Unknown } from '../../scheme/elliptic';

/** The equation of src/scheme/elliptic.ts, in a layout. */
export interface Operator {
  diagonal: Float64Array;
  /** One array of faces an axis. */
  weights: Float64Array[];
}

/** No two neighbours have the same. */
function colourOf(level: Level, index: number): number {
  let parity = 0;
  let seams = 0;
  level.cells.forEach((n, axis) => {
    const place = placeAlong(level, index, axis);
    parity += place;
    if (!level.ghosts[axis] && n > 1 && n % 2 === 1 && place === n - 1) seams++;
  });
  return (parity % 2) + 2 * (seams % 2);
}

/** One level of the hierarchy, which holds all coarser ones. */
export class Multigrid {
  /** 1 over the sum of a cell's diagonal and weights, or 0 if that is 0. */
  readonly inverse: Float64Array;
  readonly indices: Indices;
  private operator!: Operator;
  private readonly colours: Int32Array[];
  private readonly coarse?: Multigrid;
  /** For each cell, the one of the coarser level that holds it. */
  private readonly parents: Int32Array;
  /** For each axis, the faces that make up those of the coarser level, and the ratio of their gaps. */
  private readonly kept: { fine: number; coarse: number; ratio: number }[][] = [];

  private constructor(
    readonly level: Level,
    coarser: Level[],
    private readonly grounding: number,
  ) {
    const { indexOf, above } = (this.indices = indicesOf(level));
    this.inverse = new Float64Array(level.count);
    this.parents = new Int32Array(level.count);
    this.colours = Array.from({ length: level.colours }, (_, k) =>
      indexOf.filter((index) => colourOf(level, index) === k),
    );
    const [next] = coarser;
    if (!next) return;
    this.coarse = new Multigrid(next, coarser.slice(1), 0);
    for (const index of indexOf) {
      const places = next.pairings.map(
        (own, axis) => parentOf(own, placeAlong(level, index, axis)) + next.ghosts[axis],
      );
      this.parents[index] = places.reduce((sum, place, axis) => sum + place * next.strides[axis], 0);
    }
    this.kept = next.pairings.map((pairing, axis) =>
      Array.from(indexOf).flatMap((index) => {
        const place = placeAlong(level, index, axis);
        const parent = this.parents[index];
        const own = parentOf(pairing, place);
        const lower =
          place === firstChild(pairing, own) ? [{ fine: index, coarse: parent, ratio: pairing.ratios[own] }] : [];
        const upper = { fine: above[axis][index], coarse: parent + next.strides[axis], ratio: pairing.ratios[own + 1] };
        // A ring of one cell has no face.
        if (!level.ghosts[axis]) return next.cells[axis] > 1 ? lower : [];
        return place === level.cells[axis] - 1 ? [...lower, upper] : lower;
      }),
    );
  }

  static of(model: Model, unknown?: Unknown): Multigrid {
    const { levels, grounding } = hierarchyOf(model, unknown);
    return new Multigrid(levels[0], levels.slice(1), grounding);
  }

  /** Takes on an equation. A coarse cell has the sum of its cells' diagonals, and a coarse face that of its faces' weights, for its wider gap. */
  prepare(operator: Operator): void {
    const { diagonal, weights } = (this.operator = operator);
    const { indexOf, above } = this.indices;
    const empty = (): Float64Array => new Float64Array(this.coarse?.inverse.length ?? 1);
    const coarse = { diagonal: empty(), weights: weights.map(empty) };
    for (const index of indexOf) {
      let whole = diagonal[index];
      for (let axis = 0; axis < weights.length; axis++)
        whole += weights[axis][index] + weights[axis][above[axis][index]];
      this.inverse[index] = whole > 0 ? 1 / whole : 0;
      coarse.diagonal[this.parents[index]] += diagonal[index] + this.grounding * whole;
    }
    this.kept.forEach((faces, axis) => {
      for (const face of faces) coarse.weights[axis][face.coarse] += face.ratio * weights[axis][face.fine];
    });
    this.coarse?.prepare(coarse);
  }

  /** The left side of the equation. */
  apply(x: Float64Array): Float64Array {
    const { diagonal, weights } = this.operator;
    const { indexOf, below, above } = this.indices;
    const product = new Float64Array(x.length);
    for (const i of indexOf) product[i] = diagonal[i] * x[i];
    weights.forEach((weight, axis) => {
      const lower = below[axis];
      const upper = above[axis];
      for (const i of indexOf) product[i] += weight[i] * (x[i] - x[lower[i]]) + weight[upper[i]] * (x[i] - x[upper[i]]);
    });
    return product;
  }

  /** One V-cycle from x = 0. It is symmetric, as the sweep on the way up takes the colours in reverse. */
  cycle(rightSide: Float64Array): Float64Array {
    const x = new Float64Array(rightSide.length);
    const { parents, coarse } = this;
    for (const cells of this.colours) this.relax(cells, x, rightSide);
    if (!coarse) return x;
    const product = this.apply(x);
    const restricted = new Float64Array(coarse.inverse.length);
    for (const i of this.indices.indexOf) restricted[parents[i]] += rightSide[i] - product[i];
    const correction = coarse.cycle(restricted);
    for (const i of this.indices.indexOf) x[i] += correction[parents[i]];
    for (const cells of this.colours.toReversed()) this.relax(cells, x, rightSide);
    return x;
  }

  private relax(cells: Int32Array, x: Float64Array, rightSide: Float64Array): void {
    const { weights } = this.operator;
    const { below, above } = this.indices;
    for (const i of cells) {
      let sum = rightSide[i];
      for (let axis = 0; axis < weights.length; axis++)
        sum += weights[axis][i] * x[below[axis][i]] + weights[axis][above[axis][i]] * x[above[axis][i]];
      x[i] = sum * this.inverse[i];
    }
  }
}
