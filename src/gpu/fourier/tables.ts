import { laplacianSymbol } from '../../scheme/pressure-operator';
import type { Mesh } from '../../scheme/stencils';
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
      const [k, offset] = [Math.floor((position % block) / span), position % span];
      for (let j = 0; j < radix; j++) {
        const from = 2 * (position + (j - k) * span);
        const root = 2 * ((k * (j * span + offset)) % block) * (length / block);
        passed[2 * position] += values[from] * unity[root] - values[from + 1] * unity[root + 1];
        passed[2 * position + 1] += values[from] * unity[root + 1] + values[from + 1] * unity[root];
      }
    }
    [values, block] = [passed, span];
  }
  return values;
}

/** `table` of shaders/fourier/pass.wgsl. */
export function passTable(plan: AxisPlan): Float32Array<ArrayBuffer> {
  const { length, lineLength, radices } = plan;
  const unity = roots(length, (j) => j / length);
  if (!isConvolution(plan)) return new Float32Array(unity);

  const chirp = roots(lineLength, (j) => ((j * j) % (2 * lineLength)) / (2 * lineLength));
  const response = new Float64Array(2 * length);
  for (let j = 0; j < lineLength; j++) {
    for (const position of [j, (length - j) % length])
      response.set([chirp[2 * j] / length, -chirp[2 * j + 1] / length], 2 * position);
  }
  const table = new Float32Array(4 * length + 2 * lineLength);
  table.set(unity);
  table.set(forwardPasses(response, radices, unity), 2 * length);
  table.set(chirp, 4 * length);
  return table;
}

function frequencies(plan: AxisPlan): number[] {
  return scrambledOrder(isConvolution(plan) ? [plan.lineLength] : plan.radices);
}

/** `opposites` of shaders/fourier/separate.wgsl. */
export function oppositeModes(plan: AxisPlan): { positions: number[]; turn: number[] }[] {
  const n = plan.lineLength;
  const positionOf: number[] = new Array(n);
  frequencies(plan).forEach((k, position) => (positionOf[k] = position));
  const turns = roots(n, (k) => (plan.wall ? k / (4 * n) : 0));
  return Array.from({ length: Math.floor(n / 2) + 1 }, (_, k) => ({
    positions: [positionOf[k], positionOf[(n - k) % n]],
    turn: [turns[2 * k], turns[2 * k + 1]],
  }));
}

/** `eigenvalues` of shaders/fourier/symbol.wgsl. Those of the null modes are exactly 0. */
export function eigenvalueTable(mesh: Mesh, { axes }: FourierPlan): Float32Array<ArrayBuffer> {
  const parts = axes.map((plan) => {
    const n = mesh.grid.cells[plan.axis];
    const order = frequencies(plan);
    return Array.from({ length: n }, (_, cell) => {
      const position = !plan.wall ? Math.floor((cell * plan.lineLength) / n) : cell % 2 ? n - (cell + 1) / 2 : cell / 2;
      return laplacianSymbol(mesh, plan.axis, (plan.wall ? 1 : 2) * order[position]);
    });
  });
  return new Float32Array(parts.flat());
}
