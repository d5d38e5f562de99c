import { meshOf } from '../../mesh/mesh';
import { enthalpyOf, sigmaAndSlope } from '../../model/enthalpy';
import type { Model } from '../../model/model';
import { gravityIn } from '../../model/wetting';
import { WETTING_CONSTANTS } from '../../scheme/staggered';
import { movedMasses, type StageWork } from './stage';
import { areaIn, heldIn, suppliedIn } from './supplies';

/** The ψ of a cell that has no water. */
export function dryEnthalpy(model: Model, i: number): number {
  return -gravityIn(model.gas) * meshOf(model).rest[i];
}

/**
 * The masses that a step moves, cut so that no cell gives more than it has. A first pass lets each give only what it
 * holds, and a second also what the first has promised it. With tracers the first must do, to keep them in their range.
 */
export function drainedMasses(model: Model, work: StageWork): Float64Array[] {
  const { indexOf, below, above } = meshOf(model);
  const moved = movedMasses(model, work);
  const { dt, water } = work;
  const passesOn = model.tracers.length === 0;
  let shares = water!.feeds;
  for (let pass = 0; pass < (passesOn ? 2 : 1); pass++) {
    const next = water!.feeds.slice();
    for (const i of indexOf) {
      let available = heldIn(model, work, i);
      let leaving = 0;
      for (const gain of [suppliedIn(model, work, i), dt * water!.piped[i]])
        available += passesOn ? gain : Math.min(0, gain);
      moved.forEach((masses, axis) => {
        const lower = masses[i];
        const upper = masses[above[axis][i]];
        leaving += Math.max(0, -lower) + Math.max(0, upper);
        if (pass > 0)
          available += Math.max(0, lower) * shares[below[axis][i]] + Math.max(0, -upper) * shares[above[axis][i]];
      });
      next[i] = leaving > available ? Math.max(0, available) / (leaving || 1) : 1;
    }
    shares = next;
  }
  return moved.map((masses, axis) => masses.map((mass, face) => mass * shares[mass > 0 ? below[axis][face] : face]));
}

/**
 * Ends a step with the masses that it has `moved`, so that no water is made or lost. Each cell takes up as much of what it is
 * then owed as its own capacity has in the equation of the solve, whose `inverse` this is: all in the shallows, and
 * little in deep water, where that would shake the surface. Returns the rest, and what each cell of the grid has had from
 * outside the domain and given to there.
 */
export function settle(
  model: Model,
  work: StageWork,
  moved: Float64Array[],
  inverse: Float64Array,
): { owed: Float64Array; exchanged: Float64Array[] } {
  const { indexOf, cellOf, below, above, rest } = meshOf(model);
  const { gas } = model;
  const { start, next, dt, water } = work;
  const owed = new Float64Array(rest.length);
  const exchanged = [0, 1].map(() => new Float64Array(indexOf.length));
  indexOf.forEach((i, cell) => {
    const area = areaIn(meshOf(model), i);
    if (area === 0) return;
    const exchange = (gain: number): number => ((exchanged[gain > 0 ? 0 : 1][cell] += Math.abs(gain)), gain);
    let gained = work.owed[i] + exchange(suppliedIn(model, work, i)) + dt * water!.piped[i];
    moved.forEach((masses, axis) => {
      const lower = masses[i];
      const upper = -masses[above[axis][i]];
      gained +=
        (cellOf[below[axis][i]] < 0 ? exchange(lower) : lower) + (cellOf[above[axis][i]] < 0 ? exchange(upper) : upper);
    });
    const [sigma, slope] = sigmaAndSlope(gas, next.enthalpy[i], rest[i]);
    const capacity = gas.compressibility * area;
    const left = gained + capacity * (start.sigma[i] - sigma);
    const held = area * start.density[i] + gained;
    const share = Math.abs(left) >= WETTING_CONSTANTS.MOST_OWED * held ? 1 : capacity * slope * inverse[i];
    next.enthalpy[i] = Math.max(
      dryEnthalpy(model, i),
      next.enthalpy[i] + enthalpyOf(gas, (share * left) / capacity, rest[i]),
    );
    owed[i] = gained + capacity * (start.sigma[i] - slope * next.enthalpy[i]);
  });
  return { owed, exchanged };
}
