import { median, sum } from 'd3-array';
import { inFluid } from '../model/cover';
import type { WholeState } from '../model/fields';
import { inertia } from '../model/gas';
import { cellSizes } from '../model/grid';
import { openFaceCount, openSides } from '../model/openings';
import { tallyField } from '../model/side-memory';
import { tracerOffset } from '../model/units';
import type { Problem } from '../scheme/problem';

/** Backflow matters once it has brought this share of all the tracer that there is, or that has left. */
const MUCH = 0.02;

/**
 * An outflow that names no value for a tracer lets it come back as it is beside the side, which makes tracer from nothing.
 * That is measured from 0 or, for a tracer that is never 0, such as a temperature, from its usual value.
 */
export function backflowWarnings(problem: Problem, { sigma, tracers = [], staggered }: WholeState): string[] {
  const { gas, rest, solids, units } = problem;
  const outflows = openSides(problem).filter(({ opening }) => opening.kind === 'outflow');
  const count = openFaceCount(problem);
  return tracers.flatMap((tracer, t) => {
    const { lowest, highest } = problem.tracerBounds[t];
    const name = problem.tracers[t];
    const silent = outflows.filter(({ opening }) => !opening.givesTracers[t]);
    if (silent.length === 0 || lowest === highest) return [];
    const zero = -tracerOffset(units, t) / units.tracer;
    const base = lowest <= zero && zero <= highest ? zero : median(inFluid(problem, new Float64Array(tracer)))!;
    const passed = ({ cells, firstFace }: (typeof outflows)[number], hasLeft: boolean): number =>
      sum(cells, (_, i) => {
        const [mass, carried] = [0, 1 + t].map(
          (k) => staggered!.sideMemory[(tallyField(problem, hasLeft) + k) * count + firstFace + i],
        );
        return Math.abs(carried - base * mass);
      });
    const sizes = cellSizes(problem.grid);
    const held = sum(
      tracer,
      (value, cell) =>
        Math.abs(value - base) *
        inertia(gas, sigma[cell], rest?.[cell]) *
        (solids?.fraction[cell] ?? 1) *
        (sizes?.[cell] ?? 1),
    );
    const whole = held + sum(outflows, (side) => passed(side, true));
    return silent
      .filter((side) => passed(side, false) > MUCH * whole)
      .map(
        (side) =>
          `The tracer ${name} comes back in through sides.${side.name}, at the value that it has beside it, so its amount is not to be trusted. Say what comes back, as in sides.${side.name}.tracers.${name}=0.`,
      );
  });
}
