import type { Model } from '../model/model';
import type { Fluid } from '../model/terrain';

/** A solver measures water from its initial surface, where the case has a level: see `Water.lift`. This is the fluid as it sees it, in the units of the case. */
export function liftedFluid({ gas, rest, water }: Model): Fluid {
  return { gas, rest: water?.lift ? water.lift.map((height, cell) => rest![cell] + height) : rest };
}

/** σ from that surface. */
export function lessLift({ gas, water }: Model, sigma: Float64Array): Float64Array {
  return water?.lift?.map((height, cell) => sigma[cell] - height / gas.mach ** 2) ?? sigma;
}

/** σ from the level again. */
export function withLift({ gas, water }: Model, sigma: Float64Array): Float64Array {
  return water?.lift?.map((height, cell) => sigma[cell] + height / gas.mach ** 2) ?? sigma;
}
