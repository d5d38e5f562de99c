import { range, sum } from 'd3-array';
import { memoised } from '../../common/memoised';
import { SPLAT_REACH, MOST_SPLATS, type Splat } from '../../model/splat';
import { placeAt, spacing, threeAxes, type Grid } from '../../model/grid';
import type { Problem } from '../../scheme/problem';
import { encodeStructs, structOf } from '../device/struct';
import type { Tuning } from '../device/tuning';
import type { Dispatch, Workspace } from '../device/workspace';
import type { Stepper } from './stepper';
import { cutIntoStrips } from './strips';

/** The buffer `places` of shaders/step/splats.wgsl. */
function placesOf(grid: Grid): Float32Array<ArrayBuffer> {
  const halves = range(2 * Math.max(...grid.cells) + 1);
  const along = spacing(grid).map((width, axis) =>
    halves.map((half) => (placeAt(grid, axis, half / 2) - grid.lower[axis]) / width),
  );
  return Float32Array.from(halves.flatMap((half) => range(3).map((axis) => along[axis]?.[half] ?? 0)));
}

/** Prepares shaders/step/splats.wgsl. Its dispatches touch the solution when `steps` have been taken, and find the next Δt anew. */
export function splatting(
  workspace: Workspace,
  problem: Problem,
  tuning: Tuning,
  stepper: Stepper,
): (splats: Splat[], steps: number) => Dispatch[] {
  const { grid, tracerBounds } = problem;
  const struct = structOf('step/splats', 'Splat');
  const widths = spacing(grid);
  const buffer = workspace.allocate('splats', MOST_SPLATS * struct.size);
  const bindings = { splats: buffer, places: workspace.upload('places', placesOf(grid).buffer) };
  const { invocations, constants } = cutIntoStrips(problem, tuning, 'consecutive');
  const forParity = memoised((steps: number) => [
    stepper.decide('forget_state'),
    ...stepper.splat(steps, { invocations, constants: { ...constants, SPLAT_REACH }, bindings }),
    ...stepper.survey(steps),
    stepper.decide('appraise_initial_state'),
  ]);
  return (splats, steps) => {
    const values = splats.map(({ centre, radius, push, tracer }, i) => ({
      centre: threeAxes(
        centre.map((place, axis) => (place - grid.lower[axis]) / widths[axis]),
        0,
      ),
      widths: threeAxes(
        widths.map((width) => width / radius),
        0,
      ),
      push: threeAxes(push, 0),
      tracer: tracer ?? -1,
      fullDye: tracer === undefined ? 0 : tracerBounds[tracer].highest,
      isLast: Number(i === splats.length - 1),
    }));
    workspace.device.queue.writeBuffer(buffer, 0, encodeStructs(struct, values));
    return forParity(steps % 2);
  };
}

/** A step that is surely stable after these splats, if `limit` was before them. */
export function limitAfter({ grid, stepRule }: Problem, splats: Splat[], limit: number): number {
  const crossingRate = sum(splats, ({ push }) => Math.hypot(...push)) * sum(spacing(grid), (width) => 1 / width);
  return stepRule.step ? limit : 1 / (1 / limit + (2 * crossingRate) / stepRule.cfl);
}
