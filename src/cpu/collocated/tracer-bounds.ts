import type { Extent } from '../../common/field';
import { fluidBeside, type Domain } from '../../model/domain';
import { CLIPPING_SWEEPS } from '../../scheme/stencils';

const clamped = ({ lowest, highest }: Extent, value: number): number => Math.min(highest, Math.max(lowest, value));

/**
 * A cell that is past a bound hands the excess to its neighbours, by how far each is from that bound. So what finds no room
 * at once moves towards the front that has caused it.
 */
function passOn(bounds: Extent, domain: Domain, densities: Float64Array, tracer: Float64Array): Float64Array {
  const next = tracer.slice();
  tracer.forEach((value, cell) => {
    const bound = clamped(bounds, value);
    if (value === bound) return;
    const neighbours = domain.sides
      .flatMap((_, axis) => [-1, 1].map((towards) => fluidBeside(domain, cell, axis, towards) ?? cell))
      .filter((other) => other !== cell);
    const room = neighbours.reduce((sum, other) => sum + densities[other] * Math.abs(tracer[other] - bound), 0);
    if (room === 0) return;
    next[cell] -= value - bound;
    for (const other of neighbours)
      next[other] += ((value - bound) * densities[cell] * Math.abs(tracer[other] - bound)) / room;
  });
  return next;
}

/**
 * At a shock, or in a long step, a concentration can leave its bounds. This brings it back and conserves ρφ; a step that keeps
 * the bounds is not changed. Only a step that is too long to be stable leaves much after the sweeps, which all cells with room then share.
 */
export function keepWithin(bounds: Extent, domain: Domain, densities: Float64Array, moved: Float64Array): Float64Array {
  let tracer = moved;
  for (let sweep = 0; sweep < CLIPPING_SWEEPS; sweep++) tracer = passOn(bounds, domain, densities, tracer);
  const kept = tracer.map((value) => clamped(bounds, value));
  const massOf = (part: (value: number, cell: number) => number): number =>
    kept.reduce((sum, value, cell) => sum + densities[cell] * part(value, cell), 0);
  const excess = massOf((value, cell) => tracer[cell] - value);
  if (excess === 0) return kept;

  const { lowest, highest } = bounds;
  const mixing = (value: number): number => ((value - lowest) * (highest - value)) / (highest - lowest || 1);
  const mixed = massOf(mixing);
  const limit = excess > 0 ? highest : lowest;
  const taken = Math.sign(excess) * Math.min(Math.abs(excess), mixed);
  const toMixed = taken / mixed || 0;
  const toAll = Math.min(1, (excess - taken) / (massOf((value) => limit - value) - taken) || 0);
  return kept
    .map((value) => value + toMixed * mixing(value))
    .map((value) => clamped(bounds, value + toAll * (limit - value)));
}
