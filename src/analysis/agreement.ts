import { largestMagnitude } from '../common/field';
import type { Fields } from '../model/fields';
import { stiffness } from '../model/gas';
import type { Problem } from '../scheme/problem';
import { components, errorTable, type ErrorTable } from './norms';

/** As shares of a field's size, after at most `SHORT_RUN` steps. */
const TOLERANCES = { velocity: 5e-5, densityDeviation: 2e-3 };
const SHORT_RUN = 100;

/** The share of the flow's own pressure, ρu², below which a deviation is too weak to set the scale. */
const WEAKEST_PRESSURE = 0.01;

export interface Agreement {
  agrees: boolean;
  difference: ErrorTable;
  /** The largest difference allowed, by component. */
  tolerance: Record<string, number>;
}

/** How far the velocity and the density deviation may be off, as shares of their sizes. Rounding adds up as the root of the number of steps. */
export function allowedShares(problem: Problem, steps: number): typeof TOLERANCES {
  // Rounding can end an iterative solve one iteration sooner on one back end, which leaves an error of its tolerance.
  const looseness = problem.isStaggered ? Math.max(1, problem.pressureTolerance / TOLERANCES.velocity) : 1;
  const growth = looseness * Math.sqrt(Math.max(1, steps / SHORT_RUN));
  return { velocity: TOLERANCES.velocity * growth, densityDeviation: TOLERANCES.densityDeviation * growth };
}

/** Whether an f32 solution is the f64 one but for rounding. */
export function judgeAgreement(fields: Fields, reference: Fields, problem: Problem, steps: number): Agreement {
  const { gas } = problem;
  const speed = Math.max(...reference.velocity.map(largestMagnitude));
  // The height of dry ground is no measure of the flow.
  const sigma = Math.min(
    largestMagnitude(reference.densityDeviation),
    reference.depth ? largestMagnitude(reference.depth) / gas.mach ** 2 : Infinity,
  );
  const sizes = {
    // Sound passes through moments of rest, so the speed that it can give the fluid counts too.
    velocity: Math.max(
      speed,
      (WEAKEST_PRESSURE * Math.sqrt(stiffness(gas, 0)) * gas.mach * sigma) / gas.referenceDensity,
    ),
    densityDeviation: Math.max(sigma, (WEAKEST_PRESSURE * gas.referenceDensity * speed ** 2) / stiffness(gas, 0)),
  };
  const allowed = allowedShares(problem, steps);
  const difference = errorTable(fields, reference, problem.grid);
  const tolerance = Object.fromEntries(
    Object.keys(difference.linf).map((name) => {
      // A tracer is carried by the velocity, but its fronts magnify the difference.
      if (name.startsWith('tracer:'))
        return [name, allowed.densityDeviation * largestMagnitude(components(reference)[name])];
      if (name === 'surface') return [name, gas.mach ** 2 * allowed.densityDeviation * sizes.densityDeviation];
      const kind = name === 'densityDeviation' ? name : 'velocity';
      return [name, allowed[kind] * sizes[kind]];
    }),
  );
  return {
    agrees: Object.keys(tolerance).every((name) => difference.linf[name] <= tolerance[name]),
    difference,
    tolerance,
  };
}
