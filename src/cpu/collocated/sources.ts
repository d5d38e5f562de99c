import { addScaled } from '../../common/field';
import type { State } from '../../model/fields';
import { inertia } from '../../model/gas';
import { lineStarts, stride } from '../../model/grid';
import { definitionOf, type SourceKind } from '../../model/sources';
import type { Problem } from '../../scheme/problem';
import { hidesGradient, WALL_SHARES, wallWeights } from '../../scheme/wall-weights';
import { sourceFields } from '../step/source-fields';
import { addViscosity } from './viscosity';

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
  viscosity: (problem, state, rates, { coefficient }) => addViscosity(problem, state, rates, coefficient),

  force({ gas }, { sigma }, rates, { field }) {
    rates.forEach((rate, axis) =>
      sigma.forEach((value, cell) => (rate[cell] += field[axis][cell] * inertia(gas, value))),
    );
  },
};

/** For each end of a line along an axis that hides a part of a gradient: its cells, counted from that wall. */
function* wallEnds({ grid, sides }: Problem, axis: number): Generator<(i: number) => number> {
  const last = grid.cells[axis] - 1;
  const step = stride(grid, axis);
  for (const start of lineStarts(grid, axis)) {
    for (const [upper, side] of sides[axis].entries())
      if (hidesGradient(side)) yield (i) => start + step * (upper ? Math.max(0, last - i) : Math.min(last, i));
  }
}

/** Weighs the component of a `term` along `axis` as the pressure gradient is weighed beside the walls of that axis. */
function addWallParts(problem: Problem, axis: number, term: Float64Array, rate: Float64Array): void {
  const weights = wallWeights(problem.stencil, problem.grid.cells[axis]);
  for (const inwards of wallEnds(problem, axis)) {
    const onWall = WALL_SHARES.reduce((sum, share, i) => sum + share * term[inwards(i)], 0);
    weights.forEach((weight, i) => (rate[inwards(i)] += weight * onWall));
  }
}

/** See `WALL_SHARES`. */
function feltMomentum(problem: Problem, momentum: Float64Array[]): Float64Array[] {
  return momentum.map((q, axis) => {
    const felt = q.slice();
    const weights = wallWeights(problem.stencil, problem.grid.cells[axis]);
    for (const inwards of wallEnds(problem, axis)) {
      const hidden = weights.reduce((sum, weight, i) => sum + weight * q[inwards(i)], 0);
      WALL_SHARES.forEach((share, i) => (felt[inwards(i)] += share * hidden));
    }
    return felt;
  });
}

/** The sources of a problem. */
export class Sources {
  private readonly fieldOf: ReturnType<typeof sourceFields>;

  constructor(private readonly problem: Problem) {
    this.fieldOf = sourceFields(problem);
  }

  addTo(rates: Float64Array[], state: State<Float64Array>, time: number): void {
    const { problem } = this;
    problem.sources.forEach((source, i) => {
      const field = this.fieldOf(i, () => ({ ...state, momentum: feltMomentum(problem, state.momentum) }), time);
      const term = state.momentum.map(({ length }) => new Float64Array(length));
      TERMS[source.kind as SourceKind](problem, state, term, { coefficient: source.strength[0], field });
      term.forEach((component, axis) => {
        addScaled(rates[axis], 1, component);
        if (definitionOf(source).heldByPressure) addWallParts(problem, axis, component, rates[axis]);
      });
    });
  }
}
