import { addScaled } from '../common/field';
import { velocityOf, type State } from '../model/fields';
import { inertia } from '../model/gas';
import { lineStarts, spacing, stride } from '../model/grid';
import { definitionOf, fieldAt, isUnsteady, type SourceKind } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { GHOSTS, type Mesh } from '../scheme/stencils';
import { wallWeights } from '../scheme/wall-weights';
import { LineReader } from './sides';

/**
 * Adds a source's term to the rates of change of q, one array an axis. `coefficient` or `field` is what the case gives
 * for that source.
 */
type SourceTerm = (
  problem: Problem,
  state: State<Float64Array>,
  rates: Float64Array[],
  given: { coefficient: number; field: Float64Array[] },
) => void;

const TERMS: Record<SourceKind, SourceTerm> = {
  viscosity(problem, { sigma, momentum }, rates, { coefficient }) {
    const { grid, gas, stencil } = problem;
    const velocity = velocityOf(gas, sigma, momentum);
    spacing(grid).forEach((width, axis) => {
      const [n, step] = [grid.cells[axis], stride(grid, axis)];
      const sigmas = new LineReader(problem, axis, (side) => side.sigma);
      velocity.forEach((component, c) => {
        const velocities = new LineReader(problem, axis, (side) => side.viscousVelocity[c]);
        // ρν ∂u/∂x on the face below position i of the line.
        const stress = (i: number): number => {
          const u = velocities.line;
          const slope =
            stencil.faceSlope.reduce((sum, weight, j) => sum + weight * (u[i + j] - u[i - 1 - j]), 0) / width;
          return (coefficient * slope * (inertia(gas, sigmas.line[i - 1]) + inertia(gas, sigmas.line[i]))) / 2;
        };
        for (const start of lineStarts(grid, axis)) {
          sigmas.read(sigma, start);
          velocities.read(component, start);
          for (let i = 0; i < n; i++)
            rates[c][start + i * step] += (stress(GHOSTS + i + 1) - stress(GHOSTS + i)) / width;
        }
      });
    });
  },

  force({ gas }, { sigma }, rates, { field }) {
    rates.forEach((rate, axis) =>
      sigma.forEach((value, cell) => (rate[cell] += field[axis][cell] * inertia(gas, value))),
    );
  },
};

/** Weighs the component of a `term` along `axis` as the pressure gradient is weighed beside the walls of that axis. */
function addWallParts(mesh: Mesh, axis: number, term: Float64Array, rate: Float64Array): void {
  const [n, step] = [mesh.grid.cells[axis], stride(mesh.grid, axis)];
  wallWeights(mesh, axis).forEach((weights, upper) => {
    for (const start of lineStarts(mesh.grid, axis)) {
      const inwards = (i: number): number => start + step * (upper ? Math.max(0, n - 1 - i) : Math.min(n - 1, i));
      const onWall = 1.5 * term[inwards(0)] - 0.5 * term[inwards(1)];
      weights.forEach((weight, i) => (rate[inwards(i)] += weight * onWall));
    }
  });
}

/** The sources of a problem. It keeps the fields that do not change in time. */
export class Sources {
  private readonly steadyFields: (Float64Array[] | undefined)[];

  constructor(private readonly problem: Problem) {
    this.steadyFields = problem.sources.map((source) => (isUnsteady(source) ? undefined : fieldAt(source, problem, 0)));
  }

  addTo(rates: Float64Array[], state: State<Float64Array>, time: number): void {
    this.problem.sources.forEach((source, i) => {
      const field = this.steadyFields[i] ?? fieldAt(source, this.problem, time);
      const term = rates.map(({ length }) => new Float64Array(length));
      TERMS[source.kind](this.problem, state, term, { coefficient: source.strength[0], field });
      term.forEach((component, axis) => {
        addScaled(rates[axis], 1, component);
        if (definitionOf(source).heldByPressure) addWallParts(this.problem, axis, component, rates[axis]);
      });
    });
  }
}
