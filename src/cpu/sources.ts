import { addScaled } from '../common/field';
import { cellIn, fillSolids, runsAlong } from '../model/domain';
import type { State } from '../model/fields';
import { inertia } from '../model/gas';
import { spacing } from '../model/grid';
import type { Side } from '../model/sides';
import { fieldIn, givenAt } from '../model/source-fields';
import { definitionOf, isUnsteady, type SourceKind } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { heldOnWall, hidesGradient, WALL_SHARES, wallDensity, wallWeights } from '../scheme/wall-weights';
import { forEachStress } from './viscosity';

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
  viscosity(problem, state, rates, { coefficient }) {
    const widths = spacing(problem.grid);
    forEachStress(problem, state, coefficient, (stress, run, axis, c) => {
      for (let i = 0; i < run.count; i++) rates[c][cellIn(run, i)] += (stress[i + 1] - stress[i]) / widths[axis];
    });
  },

  force({ gas, rest }, { sigma }, rates, { field }) {
    rates.forEach((rate, axis) =>
      sigma.forEach((value, cell) => (rate[cell] += field[axis][cell] * inertia(gas, value, rest?.[cell]))),
    );
  },
};

/** The ends of the runs along an axis that hide a part of a gradient. One at a solid has no `side`. */
function* wallEnds(
  problem: Problem,
  axis: number,
): Generator<{ side?: Side; count: number; inwards: (i: number) => number }> {
  for (const run of runsAlong(problem, axis)) {
    for (const [upper, side] of problem.sides[axis].entries()) {
      const [isSide, last] = [run.ends[upper] < 0, run.count - 1];
      if (isSide && !hidesGradient(side)) continue;
      const inwards = (i: number): number => cellIn(run, upper ? Math.max(0, last - i) : Math.min(last, i));
      yield { side: isSide ? side : undefined, count: run.count, inwards };
    }
  }
}

/** Weighs the component of a `term` along `axis` as the pressure gradient is weighed beside the walls of that axis. */
function addWallParts(
  problem: Problem,
  sigma: Float64Array,
  axis: number,
  term: Float64Array,
  rate: Float64Array,
): void {
  for (const { count, inwards } of wallEnds(problem, axis)) {
    const onWall = heldOnWall(problem, sigma, term, [inwards(0), inwards(1)]);
    wallWeights(problem.stencil, count).forEach(
      (weight, i) => (rate[inwards(i)] += weight * onWall * wallDensity(problem, sigma, inwards(i))),
    );
  }
}

/** See `WALL_SHARES`. */
function feltMomentum(problem: Problem, momentum: Float64Array[]): Float64Array[] {
  return momentum.map((q, axis) => {
    const felt = q.slice();
    for (const { side, count, inwards } of wallEnds(problem, axis)) {
      if (side?.opening) continue;
      const hidden = wallWeights(problem.stencil, count).reduce((sum, weight, i) => sum + weight * q[inwards(i)], 0);
      WALL_SHARES.forEach((share, i) => (felt[inwards(i)] += share * hidden));
    }
    return felt;
  });
}

/** The sources of a problem. It keeps the fields that do not change in time. */
export class Sources {
  private readonly steadyFields: (Float64Array[] | undefined)[];

  constructor(private readonly problem: Problem) {
    this.steadyFields = problem.sources.map((source) => (isUnsteady(source) ? undefined : givenAt(source, problem, 0)));
  }

  /** `problem` has the sides of the stage. */
  addTo(rates: Float64Array[], state: State<Float64Array>, time: number, problem = this.problem): void {
    problem.sources.forEach((source, i) =>
      this.termOf(i, problem, state, time).forEach((component, axis) => {
        addScaled(rates[axis], 1, component);
        if (definitionOf(source).heldByPressure) addWallParts(problem, state.sigma, axis, component, rates[axis]);
      }),
    );
  }

  /** The terms of those that the pressure can hold. */
  heldTerms(state: State<Float64Array>, time: number): Float64Array[][] {
    const { problem } = this;
    return problem.sources.flatMap((source, i) =>
      definitionOf(source).heldByPressure ? [this.termOf(i, problem, state, time)] : [],
    );
  }

  private termOf(i: number, problem: Problem, state: State<Float64Array>, time: number): Float64Array[] {
    const source = problem.sources[i];
    const felt = source.law ? { ...state, momentum: feltMomentum(problem, state.momentum) } : state;
    const field = fieldIn(source, problem, this.steadyFields[i] ?? givenAt(source, problem, time), felt);
    const term = state.momentum.map(({ length }) => new Float64Array(length));
    TERMS[source.kind](problem, state, term, { coefficient: source.strength[0], field });
    return term.map((component) => fillSolids(problem, component));
  }
}
