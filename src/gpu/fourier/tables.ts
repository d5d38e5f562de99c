import { range } from 'd3-array';
import { laplacianSymbol } from '../../scheme/pressure-operator';
import type { Collocation } from '../../scheme/stencils';
import { scrambledOrder } from './factor';
import { isConvolution, type AxisPlan, type FourierPlan } from './plan';

// All sines and cosines are computed here in f64: those of WGSL are only good to 2⁻¹¹.

function roots(count: number, turns: (j: number) => number): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)(-2 * Math.PI * turns(i >> 1)),
  );
}

/** The forward passes of the kernel on interleaved complex values, which leave them in its scrambled order. */
function forwardPasses(values: Float64Array, radices: number[], unity: Float64Array): Float64Array {
  const length = values.length / 2;
  let block = length;
  for (const radix of radices) {
    const span = block / radix;
    const passed = new Float64Array(values.length);
    for (let position = 0; position < length; position++) {
      const k = Math.floor((position % block) / span);
      const offset = position % span;
      for (let j = 0; j < radix; j++) {
        const from = 2 * (position + (j - k) * span);
        const root = 2 * ((k * (j * span + offset)) % block) * (length / block);
        passed[2 * position] += values[from] * unity[root] - values[from + 1] * unity[root + 1];
        passed[2 * position + 1] += values[from] * unity[root + 1] + values[from + 1] * unity[root];
      }
    }
    values = passed;
    block = span;
  }
  return values;
}

/** Each pass but the innermost needs the powers 1, 2, 4, … of one root of unity for each butterfly in a block. */
function twiddledPasses({ radices, length }: AxisPlan): { block: number; span: number; count: number }[] {
  let span = length;
  return radices.slice(0, -1).map((radix) => {
    const block = span;
    span /= radix;
    return { block, span, count: Math.ceil(Math.log2(radix)) * span };
  });
}

function twiddlesOf(plan: AxisPlan): Float64Array[] {
  return twiddledPasses(plan).map(({ block, span, count }) =>
    roots(count, (j) => (2 ** Math.floor(j / span) * (j % span)) / block),
  );
}

/** Where the part of each forward pass starts in `passTable`. */
export function twiddleStarts(plan: AxisPlan): number[] {
  const starts = [isConvolution(plan) ? plan.length + plan.lineLength : 0];
  twiddledPasses(plan).forEach(({ count }, i) => starts.push(starts[i] + count));
  return starts;
}

/** The eigenvalue of the mode at each position of a transformed line. Those of the null modes are exactly 0. */
function eigenvaluesOf(mesh: Collocation, plan: AxisPlan): number[] {
  return frequencies(plan).map((k) => laplacianSymbol(mesh, plan.axis, (plan.wall ? 1 : 2) * k));
}

/** Two legs of each butterfly of the innermost pass, then the next two. */
function innermostEigenvalues(mesh: Collocation, plan: AxisPlan): number[] {
  const eigenvalues = eigenvaluesOf(mesh, plan);
  const radix = plan.radices[plan.radices.length - 1];
  return range(0, radix, 2).flatMap((leg) =>
    range(leg, plan.length, radix).flatMap((position) => [eigenvalues[position], eigenvalues[position + 1] ?? 0]),
  );
}

/** `table` of shaders/fourier/passes.wgsl. */
export function passTable(mesh: Collocation, plan: AxisPlan): Float32Array<ArrayBuffer> {
  const parts = isConvolution(plan)
    ? [...chirpTables(plan), ...twiddlesOf(plan)]
    : [...twiddlesOf(plan), innermostEigenvalues(mesh, plan)];
  return Float32Array.from(parts.flatMap((part) => [...part]));
}

function chirpTables({ length, lineLength, radices }: AxisPlan): Float64Array[] {
  const chirp = roots(lineLength, (j) => ((j * j) % (2 * lineLength)) / (2 * lineLength));
  const response = new Float64Array(2 * length);
  for (let j = 0; j < lineLength; j++) {
    for (const position of [j, (length - j) % length])
      response.set([chirp[2 * j] / length, -chirp[2 * j + 1] / length], 2 * position);
  }
  return [
    forwardPasses(
      response,
      radices,
      roots(length, (j) => j / length),
    ),
    chirp,
  ];
}

function frequencies(plan: AxisPlan): number[] {
  return scrambledOrder(isConvolution(plan) ? [plan.lineLength] : plan.radices);
}

/** `opposites` of shaders/fourier/separate.wgsl, in the order of memory. */
export function oppositeModes(plan: AxisPlan): { positions: number[]; turn: number[] }[] {
  const n = plan.lineLength;
  const positionOf: number[] = new Array(n);
  frequencies(plan).forEach((k, position) => (positionOf[k] = position));
  const turns = roots(n, (k) => (plan.wall ? k / (4 * n) : 0));
  return Array.from({ length: Math.floor(n / 2) + 1 }, (_, k) => ({
    positions: [positionOf[k], positionOf[(n - k) % n]],
    turn: [turns[2 * k], turns[2 * k + 1]],
  })).sort((a, b) => a.positions[0] - b.positions[0]);
}

/** `eigenvalues` of shaders/fourier/symbol.wgsl. */
export function eigenvalueTable(mesh: Collocation, { axes }: FourierPlan): Float32Array<ArrayBuffer> {
  const parts = axes.map((plan) => {
    const n = mesh.grid.cells[plan.axis];
    const eigenvalues = eigenvaluesOf(mesh, plan);
    return Array.from({ length: n }, (_, cell) => {
      const position = !plan.wall ? Math.floor((cell * plan.lineLength) / n) : cell % 2 ? n - (cell + 1) / 2 : cell / 2;
      return eigenvalues[position];
    });
  });
  return new Float32Array(parts.flat());
}
