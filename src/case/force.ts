import { largestMagnitude } from '../common/field';
import { scaledCells } from '../model/grid';
import { dependsOnTime, sample, type Scope } from './sample';
import type { FieldSource } from './schema';

/** A body force for each unit of mass. It stays in expressions, as a solver may need it at any time. */
export interface Force {
  scope: Scope;
  components: FieldSource[];
  varies: boolean;
  /** The largest size of each component over the run, as far as samples show. It bounds the step of fluid at rest. */
  strongest: number[];
}

/** How the largest size is sampled. */
const PROBE = { times: 24, side: 48 };

export function forceAt({ scope, components }: Pick<Force, 'scope' | 'components'>, time: number): Float64Array[] {
  return sample(scope, '', { force: components }, time).force!;
}

export function describeForce(
  { grid, mach, gamma, viscosity, let: definitions }: Scope,
  components: FieldSource[],
  end: number,
): Force {
  const scope = { grid, mach, gamma, viscosity, let: definitions };
  const varies = dependsOnTime(scope, components);
  const coarsens = Math.max(...grid.cells) > PROBE.side && components.every((source) => typeof source !== 'object');
  const coarse = coarsens ? { ...scope, grid: { ...grid, cells: scaledCells(grid, PROBE.side) } } : scope;
  // Steps of the golden ratio do not fall in with any period.
  const times = Array.from({ length: varies ? PROBE.times : 1 }, (_, k) => end * ((k * 0.6180339887) % 1));
  const sizes = times.map((time) => forceAt({ scope: coarse, components }, time).map(largestMagnitude));
  return {
    scope,
    components,
    varies,
    strongest: components.map((_, axis) => Math.max(...sizes.map((size) => size[axis]))),
  };
}
