import { lineStarts, spacing, stride } from '../../model/grid';
import { heldValues, holdingWalls } from '../../model/held-tracers';
import type { Model } from '../../model/model';
import { isPeriodic } from '../../model/sides';

/** div(ρκ grad φ) of tracer number `number`, in a stage at `time`. None passes a wall that does not hold it. */
export function diffusionOf(
  model: Model,
  densities: Float64Array,
  tracer: Float64Array,
  number: number,
  time: number,
): Float64Array {
  const { grid, sides } = model;
  const gain = new Float64Array(tracer.length);
  const held = sides.map((): Float64Array[] => []);
  for (const wall of holdingWalls(model))
    held[wall.axis][wall.upper] = heldValues(model, wall, time)[wall.holding.tracers.indexOf(number)];

  spacing(grid).forEach((width, axis) => {
    const rate = model.diffusivities[number] / width ** 2;
    const count = grid.cells[axis];
    const step = stride(grid, axis);
    [...lineStarts(grid, axis)].forEach((start, line) => {
      for (let i = isPeriodic(sides[axis]) ? 0 : 1; i < count; i++) {
        const below = start + ((i || count) - 1) * step;
        const above = start + i * step;
        const flux = rate * ((densities[below] + densities[above]) / 2) * (tracer[below] - tracer[above]);
        gain[below] -= flux;
        gain[above] += flux;
      }
      held[axis].forEach((values, upper) => {
        const cell = start + upper * (count - 1) * step;
        if (values) gain[cell] += 2 * rate * densities[cell] * (values[line] - tracer[cell]);
      });
    });
  });
  return gain;
}
