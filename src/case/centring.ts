import { densityFields, velocityOf, type Fields, type State } from '../model/fields';
import { inertia } from '../model/gas';
import type { Model } from '../model/model';
import { withStrength } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { outline } from './problem';
import type { Case } from './schema';

/**
 * Solvers measure σ from the mean density, whatever the ρ₀ of the case. The scheme is the same, and f32 then spends no
 * digits on a constant. These two numbers lead from the case's terms to the solver's, and back.
 */
export interface Centring {
  /** ρ₀ of the case, in whose terms results are given. */
  referenceDensity: number;
  /** The case's σ less the solver's. */
  sigmaOffset: number;
}

/** The problem in the terms of the case. */
export function statedProblem(definition: Case, { referenceDensity }: Centring): Problem {
  return outline({ ...definition, referenceDensity });
}

/** The problem as a solver gets it. */
export function centredProblem(definition: Case, centring: Centring): Problem {
  const problem = statedProblem(definition, centring);
  return {
    ...problem,
    gas: { ...problem.gas, referenceDensity: inertia(problem.gas, centring.sigmaOffset) },
    sources: problem.sources.map((source) => withStrength(source, problem.grid, definition.time.end)),
  };
}

/** A solver's state as the fields of the `stated` problem. */
export function fieldsOf(stated: Model, { sigmaOffset }: Centring, state: State, time: number): Fields {
  const sigma = new Float64Array(state.sigma);
  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] += sigmaOffset;
  const tracers = Object.fromEntries(stated.tracers.map((name, i) => [name, new Float64Array(state.tracers![i])]));
  return {
    time,
    ...densityFields(stated.gas, sigma),
    velocity: velocityOf(stated.gas, sigma, state.momentum),
    tracers,
  };
}
