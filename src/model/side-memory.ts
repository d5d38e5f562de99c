import { hasFarSide } from './farfield';
import { mayInduce } from './induced';
import type { Model } from './model';

/**
 * What the staggered scheme remembers of the faces of the open sides, one field after the other.
 *
 * At an outflow the first is its lasting velocity. At an inflow it is what it started with, for when it is supersonic and names
 * no density: ψ if it gives a velocity; and if it gives a flux of mass, the Mach number of the fluid beside it, but at least 1.
 *
 * With tracers there follow two tallies for the outflows: of what has come back, and of what has left. Each has the mass,
 * over the finest cell's volume, and then that of each tracer.
 *
 * With far-field sides there follows the drift: by how much the lasting velocity out of such a side differs from that of its stream.
 * Last come the two components of the velocity that bodies induce there, if they may.
 */
export function sideMemoryFields(model: Model): number {
  return driftField(model) + Number(hasFarSide(model)) + 2 * Number(mayInduce(model));
}

export function driftField({ tracers }: Model): number {
  return 1 + (tracers.length > 0 ? 2 * (1 + tracers.length) : 0);
}

/** The field with the mass of one of the tallies. */
export function tallyField({ tracers }: Model, hasLeft: boolean): number {
  return 1 + Number(hasLeft) * (1 + tracers.length);
}
