import { cellIn, runsAlong } from '../model/domain';
import { spacing } from '../model/grid';
import { heldValues, holdingWalls } from '../model/held-tracers';
import { isPeriodic } from '../model/sides';
import { faceDensity, inertias } from '../model/terrain';
import type { StageState } from '../scheme/problem';

/** div(ρκ grad φ) of tracer number `number`, in a stage at `time`. None passes a solid, an outflow, or a wall that does not hold it. */
export function diffusionOf(
  { problem, sigma }: StageState,
  tracer: Float64Array,
  number: number,
  time: number,
): Float64Array {
  const [gain, densities] = [new Float64Array(tracer.length), inertias(problem, sigma)];
  const held = problem.sides.map((pair) =>
    pair.map(({ opening, entering }) => (opening?.kind === 'inflow' ? entering![number] : undefined)),
  );
  for (const wall of holdingWalls(problem))
    held[wall.axis][wall.upper] = heldValues(problem, wall, time)[wall.holding.tracers.indexOf(number)];

  spacing(problem.grid).forEach((width, axis) => {
    const rate = problem.diffusivities[number] / width ** 2;
    for (const run of runsAlong(problem, axis)) {
      const closesRing = isPeriodic(problem.sides[axis]) && run.ends[0] < 0;
      for (let i = closesRing ? 0 : 1; i < run.count; i++) {
        const [below, above] = [cellIn(run, (i || run.count) - 1), cellIn(run, i)];
        const flux = rate * faceDensity(problem, densities[below], densities[above]) * (tracer[below] - tracer[above]);
        gain[below] -= flux;
        gain[above] += flux;
      }
      held[axis].forEach((values, upper) => {
        const cell = cellIn(run, upper * (run.count - 1));
        if (values && run.ends[upper] < 0) gain[cell] += 2 * rate * densities[cell] * (values[run.line] - tracer[cell]);
      });
    }
  });
  return gain;
}
