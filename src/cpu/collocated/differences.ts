import { spacing, stride } from '../../model/grid';
import { interiorCell, ruleAfter, type RuleOf } from '../../model/sides';
import { GHOSTS, type Collocation } from '../../scheme/stencils';

/**
 * The central difference D f along an axis. `ruleOf` says which variable f is, for the ghost cells. It is added to `result`,
 * in the order of memory: a line across a large grid would miss the cache at every cell.
 */
export function difference(
  mesh: Collocation,
  field: Float64Array,
  axis: number,
  ruleOf: RuleOf,
  result = new Float64Array(field.length),
): Float64Array {
  const { grid, sides, stencil } = mesh;
  const n = grid.cells[axis];
  const step = stride(grid, axis);
  const width = spacing(grid)[axis];
  const weights = stencil.derivative;
  const places = Array.from({ length: n + 2 * GHOSTS }, (_, position) => position - GHOSTS);
  const offsets = Int32Array.from(places, (i) => interiorCell(sides[axis], n, i) * step);
  const rules = places.map((i) => ruleAfter(sides[axis], Math.floor(i / n), ruleOf));
  const scales = Float64Array.from(rules, ({ a }) => a);
  const shifts = Float64Array.from(rules, ({ b }) => b);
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
export function gradient(mesh: Collocation, pi: Float64Array): Float64Array[] {
  return mesh.grid.cells.map((_, axis) => difference(mesh, pi, axis, (side) => side.pressure));
}

export function divergence(mesh: Collocation, vector: Float64Array[], variable: 'momentum' | 'velocity'): Float64Array {
  const sum = new Float64Array(vector[0].length);
  vector.forEach((component, axis) => difference(mesh, component, axis, (side) => side[variable][axis], sum));
  return sum;
}

/** D·D π */
export function laplacian(mesh: Collocation, pi: Float64Array): Float64Array {
  return divergence(mesh, gradient(mesh, pi), 'momentum');
}
