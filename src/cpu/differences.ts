import { spacing, stride } from '../model/grid';
import type { GhostRule, RuleOf, Side } from '../model/sides';
import { GHOSTS, type Mesh } from '../scheme/stencils';
import { LineReader } from './sides';

/** The central difference D f along an axis. `ruleOf` says which variable f is, for the ghost cells. It is added to `result`. */
export function difference(
  mesh: Mesh,
  field: Float64Array,
  axis: number,
  ruleOf: RuleOf,
  result = new Float64Array(field.length),
): Float64Array {
  const { grid, stencil } = mesh;
  const { offsets, ghosts } = new LineReader(mesh, axis, ruleOf);
  const [scales, shifts] = [1, 0].map((value) => new Float64Array(offsets.length).fill(value));
  for (const { position, a, b } of ghosts) [scales[position], shifts[position]] = [a, b];
  const [n, step, width, weights] = [grid.cells[axis], stride(grid, axis), spacing(grid)[axis], stencil.derivative];
  // In the order of memory: a line across a large grid would miss the cache at every cell.
  for (let block = 0; block < field.length; block += n * step) {
    for (let i = 0; i < n; i++) {
      for (let start = block; start < block + step; start++) {
        let change = 0;
        for (let j = 0; j < weights.length; j++) {
          const ahead = GHOSTS + i + 1 + j;
          const behind = GHOSTS + i - 1 - j;
          const above = scales[ahead] * field[start + offsets[ahead]] + shifts[ahead];
          change += weights[j] * (above - (scales[behind] * field[start + offsets[behind]] + shifts[behind]));
        }
        result[start + i * step] += change / width;
      }
    }
  }
  return result;
}

/** Of a pressure. */
export function gradient(mesh: Mesh, pi: Float64Array): Float64Array[] {
  return mesh.grid.cells.map((_, axis) => difference(mesh, pi, axis, (side) => side.pressure));
}

function sumOfDifferences(
  mesh: Mesh,
  vector: Float64Array[],
  ruleOf: (side: Side, axis: number) => GhostRule,
): Float64Array {
  const sum = new Float64Array(vector[0].length);
  vector.forEach((component, axis) => difference(mesh, component, axis, (side) => ruleOf(side, axis), sum));
  return sum;
}

export function divergence(mesh: Mesh, vector: Float64Array[], variable: 'momentum' | 'velocity'): Float64Array {
  return sumOfDifferences(mesh, vector, (side, axis) => side[variable][axis]);
}

/** D·D π. The gradient is a change of the momentum, so it is mirrored as that is, but without what the side holds. */
export function laplacian(mesh: Mesh, pi: Float64Array): Float64Array {
  return sumOfDifferences(mesh, gradient(mesh, pi), (side, axis) => ({ a: side.momentum[axis].a, b: 0 }));
}
