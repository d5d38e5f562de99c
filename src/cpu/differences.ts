import { addScaled } from '../common/field';
import { lineStarts, spacing, stride } from '../model/grid';
import type { GhostRule, RuleOf, Side } from '../model/sides';
import { GHOSTS, type Mesh } from '../scheme/stencils';
import { LineReader } from './sides';

/** The central difference D f along an axis. `ruleOf` says which variable f is, for the ghost cells. */
export function difference(mesh: Mesh, field: Float64Array, axis: number, ruleOf: RuleOf): Float64Array {
  const { grid, stencil } = mesh;
  const result = new Float64Array(field.length);
  const reader = new LineReader(mesh, axis, ruleOf);
  const [n, step, width, weights] = [grid.cells[axis], stride(grid, axis), spacing(grid)[axis], stencil.derivative];
  for (const start of lineStarts(grid, axis)) {
    const line = reader.read(field, start);
    for (let i = 0; i < n; i++) {
      let change = 0;
      for (let j = 0; j < weights.length; j++)
        change += weights[j] * (line[GHOSTS + i + 1 + j] - line[GHOSTS + i - 1 - j]);
      result[start + i * step] = change / width;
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
  const [sum, ...others] = vector.map((component, axis) =>
    difference(mesh, component, axis, (side) => ruleOf(side, axis)),
  );
  for (const other of others) addScaled(sum, 1, other);
  return sum;
}

export function divergence(mesh: Mesh, vector: Float64Array[], variable: 'momentum' | 'velocity'): Float64Array {
  return sumOfDifferences(mesh, vector, (side, axis) => side[variable][axis]);
}

/** D·D π. The gradient is a change of the momentum, so it is mirrored as that is, but without what the side holds. */
export function laplacian(mesh: Mesh, pi: Float64Array): Float64Array {
  return sumOfDifferences(mesh, gradient(mesh, pi), (side, axis) => ({ a: side.momentum[axis].a, b: 0 }));
}
