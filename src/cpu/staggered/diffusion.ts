import { apertureOf, FACE_MARKS, meshOf, type Mesh } from '../../mesh/mesh';
import { padded } from '../../model/layout';
import { DIFFUSION_CONSTANTS } from '../../scheme/diffusion';
import { ELLIPTIC } from '../../scheme/elliptic';
import type { Problem } from '../../scheme/problem';
import { conjugateGradients, largestResidual } from '../elliptic/conjugate-gradients';
import type { Multigrid } from '../elliptic/multigrid';
import type { Flow } from './flow';
import type { StageWork } from './stage';

/** One tracer in a stage. */
export interface Tracer {
  number: number;
  /** On the grid: at the start of the step, and in the stage before. */
  start: Float64Array;
  latest: Float64Array;
  /** For each of the mesh's sides, its values there, if the side gives any. */
  onSides: (Float64Array | undefined)[];
}

/** In the layout. A ghost cell has the value on its side, or else that of the cell inside. */
export function withGhosts({ layout, sides }: Mesh, field: Float64Array, onSides: Tracer['onSides']): Float64Array {
  const values = padded(layout, field);
  sides.forEach(({ ghosts, inner }, k) =>
    ghosts.forEach((ghost, i) => (values[ghost] = onSides[k]?.[i] ?? values[inner[i]])),
  );
  return values;
}

/**
 * Times the diffusivity and the fall of a tracer across a face, what passes it in unit time. A small cell conducts no more than
 * its fluid can bear, and an outflow nothing.
 */
export function tracerConductance(mesh: Mesh, { density, immersion }: Flow, axis: number, face: number): number {
  const { cellOf, fraction, metric } = mesh;
  const code = mesh.codes[axis][face];
  const lower = mesh.below[axis][face];
  const low = cellOf[lower] < 0 ? face : lower;
  const high = cellOf[face] < 0 ? lower : face;
  if (low === high && code & FACE_MARKS.SOLVED) return 0;
  const passage =
    Math.min(apertureOf(code) * (immersion?.open[axis][face] ?? 1), 2 * fraction[low], 2 * fraction[high]) *
    metric.area(axis, face);
  const mean = (2 * density[low] * density[high]) / (density[low] + density[high]) || 0;
  return (passage * mean) / (metric.spacing[axis] * metric.gap(axis, face));
}

/**
 * Lets a tracer that the stage has `carried` diffuse, implicitly, in the new `flow`, with its values on the sides at the stage's end. `earlier` sums what that did in each stage, by
 * their weights, for the last. Undefined if the solve does not converge.
 */
export function diffuseTracer(
  problem: Problem,
  multigrid: Multigrid,
  [{ stage, dt }, flow]: [StageWork, Flow],
  { number, latest, onSides }: Tracer,
  { carried, earlier }: Record<'carried' | 'earlier', Float64Array>,
): Float64Array | undefined {
  const mesh = meshOf(problem);
  const { indexOf, below, above, fraction, metric } = mesh;
  const values = withGhosts(mesh, latest, onSides);
  const diffusion = dt * stage.diagonal * problem.diffusivities[number];
  const weights = below.map((_, axis) =>
    values.map((_, face) => diffusion * tracerConductance(mesh, flow, axis, face)),
  );
  mesh.sides.forEach(({ axis, faces }, k) => onSides[k] ?? faces.forEach((face) => (weights[axis][face] = 0)));
  const [diagonal, residual] = [0, 1].map(() => new Float64Array(values.length));
  indexOf.forEach((i, cell) => {
    diagonal[i] = fraction[i] * metric.size(i) * flow.density[i];
    residual[i] = diagonal[i] * (carried[cell] - values[i]) + (stage.isLast ? earlier[cell] : 0);
    weights.forEach((own, axis) => {
      const upper = above[axis][i];
      residual[i] += own[i] * (values[below[axis][i]] - values[i]) + own[upper] * (values[upper] - values[i]);
    });
  });
  multigrid.prepare({ diagonal, weights });
  const allowed = DIFFUSION_CONSTANTS.TRACER_REDUCTION * largestResidual(multigrid, residual);
  const found = conjugateGradients(multigrid, residual, Math.max(allowed, ELLIPTIC.LEAST_RESIDUAL));
  const { lowest, highest } = problem.tracerBounds[number];
  return (
    found &&
    Float64Array.from(indexOf, (i, cell) => {
      if (fraction[i] === 0) return 0;
      const value = values[i] + found.solution[i];
      earlier[cell] += (stage.weight / stage.diagonal) * diagonal[i] * (value - carried[cell]);
      return stage.isLast ? Math.min(highest, Math.max(lowest, value)) : value;
    })
  );
}
