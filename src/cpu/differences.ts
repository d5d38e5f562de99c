import { cellIn, rimCells, runsAlong } from '../model/domain';
import { spacing, stride } from '../model/grid';
import { interiorCell, ruleAfter, type GhostRule, type RuleOf, type Side } from '../model/sides';
import { inertias, type Fluid } from '../model/terrain';
import { FLUX_REACH, GHOSTS, type Mesh } from '../scheme/stencils';
import { LineReader } from './sides';

/** In the order of memory, where the rules allow that: a line across a large grid would miss the cache at every cell. */
function addBoxDifference(mesh: Mesh, field: Float64Array, axis: number, ruleOf: RuleOf, result: Float64Array): void {
  const { grid, sides, stencil } = mesh;
  const [n, step, width, weights] = [grid.cells[axis], stride(grid, axis), spacing(grid)[axis], stencil.derivative];
  const places = Array.from({ length: n + 2 * GHOSTS }, (_, position) => position - GHOSTS);
  const offsets = Int32Array.from(places, (i) => interiorCell(sides[axis], n, i) * step);
  const rules = places.map((i) => ruleAfter(sides[axis], Math.floor(i / n), ruleOf));
  const [scales, shifts] = [Float64Array.from(rules, ({ a }) => a), Float64Array.from(rules, ({ b }) => b)];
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
}

function addRunDifferences(mesh: Mesh, field: Float64Array, axis: number, ruleOf: RuleOf, result: Float64Array): void {
  const [reader, width, weights] = [
    new LineReader(mesh, axis, ruleOf),
    spacing(mesh.grid)[axis],
    mesh.stencil.derivative,
  ];
  for (const run of runsAlong(mesh, axis)) {
    const line = reader.read(field, run);
    for (let i = 0; i < run.count; i++) {
      let change = 0;
      for (let j = 0; j < weights.length; j++)
        change += weights[j] * (line[GHOSTS + i + 1 + j] - line[GHOSTS + i - 1 - j]);
      result[cellIn(run, i)] += change / width;
    }
  }
}

/** The central difference D f along an axis. `ruleOf` says which variable f is, for the ghost cells. It is added to `result`. */
export function difference(
  mesh: Mesh,
  field: Float64Array,
  axis: number,
  ruleOf: RuleOf,
  result = new Float64Array(field.length),
): Float64Array {
  const isUniform = !mesh.solids && mesh.sides[axis].every((side) => !ruleOf(side).perFace);
  (isUniform ? addBoxDifference : addRunDifferences)(mesh, field, axis, ruleOf, result);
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

/** Of a change of the momentum, which is mirrored as that is, but without what the side holds. */
export function divergenceOfChange(mesh: Mesh, change: Float64Array[]): Float64Array {
  return sumOfDifferences(mesh, change, (side, axis) => ({ a: side.momentum[axis].a, b: 0 }));
}

export function weighted(vector: Float64Array[], weights?: Float64Array): Float64Array[] {
  return weights ? vector.map((component) => component.map((value, cell) => value * weights[cell])) : vector;
}

/** D·D π, or D·(β Dπ) with the `weights` β. */
export function laplacian(mesh: Mesh, pi: Float64Array, weights?: Float64Array): Float64Array {
  return divergenceOfChange(mesh, weighted(gradient(mesh, pi), weights));
}

/**
 * D·u as it is shown to users; over terrain D·(ρu)/ρ, which is what vanishes there with ε. It is 0 on the rim of bodies and
 * open sides, whose values a result does not hold.
 */
export function shownDivergence(mesh: Mesh & Fluid, velocity: Float64Array[], sigma: Float64Array): Float64Array {
  const densities = mesh.rest && inertias(mesh, sigma);
  const spread = divergence(mesh, weighted(velocity, densities), 'velocity');
  densities?.forEach((rho, cell) => (spread[cell] /= rho));
  for (const cell of rimCells(mesh, FLUX_REACH[mesh.stencil.flux])) spread[cell] = 0;
  return spread;
}
