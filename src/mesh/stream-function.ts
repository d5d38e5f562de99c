import { range } from 'd3-array';

/** A link from a node to the next one along an axis, in a plane lattice. */
export interface Link {
  from: number;
  to: number;
  axis: number;
}

/** The inner product of two runs of `count` values. It is added up in four parts, so that no addition waits for the one before. */
function productWithin(values: Float64Array, first: number, second: number, count: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    a += values[first + k] * values[second + k];
    b += values[first + k + 1] * values[second + k + 1];
    c += values[first + k + 2] * values[second + k + 2];
    d += values[first + k + 3] * values[second + k + 3];
  }
  for (; k < count; k++) a += values[first + k] * values[second + k];
  return a + b + c + d;
}

/**
 * Laplace's equation for the stream function of a flow without vorticity, on the nodes of a plane lattice. It is 0 on the bodies,
 * and given on the rim. On the corners of the cells this is just what the staggered scheme solves: each link is a face.
 */
export class StreamFunction {
  readonly count: number;
  private readonly strides: number[];
  /** Cholesky's factor, by rows. Each has as many entries before its diagonal as a line of the lattice has nodes. */
  private readonly factor: Float64Array;
  /** Whether a node is in the fluid, and not on the rim. */
  private readonly isFree: boolean[];
  /** For each axis, the weight of the link from each node to the next, if both are in the fluid. */
  private readonly weights: Float64Array[];

  /**
   * `lines` are the coordinates along each axis. `clearances` tells for each end of a link how far along it the fluid reaches,
   * as a share of its length: 0 from a node in a body, and infinitely far if no body is in the way.
   */
  constructor(
    private readonly lines: number[][],
    clearances: (link: Link) => number[],
  ) {
    this.strides = [1, lines[0].length];
    this.count = lines[0].length * lines[1].length;
    const diagonal = new Float64Array(this.count);
    this.weights = lines.map((own, axis) => {
      const weights = new Float64Array(this.count);
      for (const from of range(this.count).filter((node) => this.placeOf(node)[axis] < own.length - 1)) {
        const link = { from, to: from + this.strides[axis], axis };
        const weight = this.weightOf(link);
        const ends = clearances(link);
        if (ends.every((end) => end === Infinity)) weights[from] = weight;
        [link.from, link.to].forEach((node, k) => (diagonal[node] += ends[k] && weight / Math.min(1, ends[k])));
      }
      return weights;
    });
    this.isFree = Array.from(diagonal, (own, node) => own > 0 && !this.isOnRim(node));
    this.factor = this.factored(diagonal);
  }

  placeOf(node: number): number[] {
    return [node % this.strides[1], Math.floor(node / this.strides[1])];
  }

  pointOf(node: number): number[] {
    return this.placeOf(node).map((i, axis) => this.lines[axis][i]);
  }

  /** The circulation across a whole link, for a unit of flux through it. */
  weightOf({ from, axis }: Link): number {
    const place = this.placeOf(from);
    const along = this.lines[axis];
    const across = this.lines[1 - axis];
    const i = place[axis];
    const j = place[1 - axis];
    return ((across[j + 1] ?? across[j]) - (across[j - 1] ?? across[j])) / (2 * (along[i + 1] - along[i]));
  }

  /** What values on the rim add to the nodes beside it, as sources for `solve`. */
  sourcesOf(onRim: (point: number[]) => number): Float64Array {
    const sources = new Float64Array(this.count);
    for (const node of range(this.count).filter((each) => this.isOnRim(each)))
      this.strides.forEach((step, axis) => {
        const value = onRim(this.pointOf(node));
        if (node >= step) sources[node - step] += this.weights[axis][node - step] * value;
        if (node + step < this.count) sources[node + step] += this.weights[axis][node] * value;
      });
    return sources;
  }

  /** With these vortices at the nodes, and 0 on the rim. */
  solve(sources: Float64Array): Float64Array {
    const { count, factor, isFree } = this;
    const band = this.strides[1];
    const solution = sources.map((own, node) => (isFree[node] ? own : 0));
    for (let i = band; i < count; i++) {
      for (let j = i - band; j < i; j++) solution[i] -= factor[i * band + j] * solution[j];
      solution[i] /= factor[i * band + i];
    }
    for (let i = count - 1; i >= band; i--) {
      solution[i] /= factor[i * band + i];
      for (let j = i - band; j < i; j++) solution[j] -= factor[i * band + j] * solution[i];
    }
    return solution;
  }

  /** The cells are far too uneven for a simple iteration. Entry (i, j) is at i · band + j. */
  private factored(diagonal: Float64Array): Float64Array {
    const { count, isFree, strides, weights } = this;
    const band = this.strides[1];
    const factor = new Float64Array(count * (band + 1));
    for (let i = 0; i < count; i++) {
      factor[i * band + i] = isFree[i] ? diagonal[i] : 1;
      if (!isFree[i]) continue;
      strides.forEach((step, axis) => (factor[i * band + i - step] = isFree[i - step] ? -weights[axis][i - step] : 0));
      for (let j = i - band; j <= i; j++) {
        const first = i - band;
        const left = factor[i * band + j] - productWithin(factor, i * band + first, j * band + first, j - first);
        factor[i * band + j] = j < i ? left / factor[j * band + j] : Math.sqrt(left);
      }
    }
    return factor;
  }

  private isOnRim(node: number): boolean {
    return this.placeOf(node).some((i, axis) => i === 0 || i === this.lines[axis].length - 1);
  }
}
