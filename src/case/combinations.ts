import { InputError } from '../common/errors';
import { suggest } from '../common/suggest';
import { FLOW_FIELDS } from '../model/fields';
import { AXIS_NAMES } from '../model/grid';
import { derivedQuantityNames } from '../model/quantities';
import { isPeriodic, SIDE_KINDS } from '../model/sides';
import { SOURCE_KINDS } from '../model/sources';
import { sidesOf } from './problem';
import type { Case } from './schema';

const MOST_FRAMES = 99_999;

function refuseIf(condition: unknown, message: string): void {
  if (condition) throw new InputError(message);
}

function checkWave(definition: Case): void {
  const { equations, advection, scheme, time, tracers } = definition;
  if (equations !== 'wave')
    return refuseIf(
      advection,
      'advection belongs to "equations: wave"; in the Euler equations the flow carries itself',
    );
  const sources = Object.fromEntries(SOURCE_KINDS.map((kind) => [kind, definition[kind]]));
  const nonlinear = { 'scheme.shocks': scheme.shocks, ...sources, tracers };
  for (const [key, value] of Object.entries(nonlinear))
    refuseIf(value, `${key} is for the Euler equations, not for "equations: wave"`);
  advection?.forEach((speed, axis) =>
    refuseIf(
      speed !== 0 && !isPeriodic(sidesOf(definition)[axis]),
      `advection[${axis}] would pass through a wall; it must be 0`,
    ),
  );
  const bounded =
    advection?.some((speed) => speed !== 0) ||
    scheme.method === 'explicit' ||
    (time.step ?? time.maxStep ?? time.acousticCfl);
  refuseIf(
    !bounded,
    'equations: without advection nothing bounds the step of the wave system; give time.acousticCfl, time.maxStep or time.step',
  );
}

function checkWalls({ grid, viscosity, wallVelocity = {} }: Case): void {
  grid.boundary.forEach((boundary, axis) => {
    if (!SIDE_KINDS[boundary].grips) return;
    refuseIf(
      !viscosity,
      `grid.boundary[${axis}] is ${boundary}, which needs a viscosity; a wall that the fluid slips along is "wall"`,
    );
    refuseIf(grid.cells[axis] < 2, `grid.cells[${axis}] must be at least 2 between ${boundary} walls`);
  });
  for (const [side, velocity] of Object.entries(wallVelocity)) {
    const axis = AXIS_NAMES.findIndex((name) => side.startsWith(name));
    refuseIf(!SIDE_KINDS[grid.boundary[axis]]?.grips, `wallVelocity.${side} needs a no-slip boundary along ${side[0]}`);
    refuseIf(velocity[axis] !== 0, `wallVelocity.${side}[${axis}] must be 0: a wall can only slide along itself`);
  }
}

function checkOutput({ output, grid, tracers = {}, time }: Case): void {
  if (!output) return;
  refuseIf(time.end / output.every > MOST_FRAMES, `output.every would make more than ${MOST_FRAMES} frames`);
  const known = [...FLOW_FIELDS, ...Object.keys(tracers), ...derivedQuantityNames(grid)];
  for (const name of output.fields ?? [])
    refuseIf(!known.includes(name), `output.fields has "${name}"; ${suggest(name, known)}`);
}

/** Refuses keys that are each valid, but make no sense together. */
export function checkCombinations(definition: Case): void {
  const { mach, scheme, time } = definition;
  refuseIf(
    mach === 0 && time.acousticCfl,
    'time.acousticCfl cannot be met at mach = 0, where sound is infinitely fast',
  );
  refuseIf(
    mach === 0 && scheme.method === 'explicit',
    'scheme.method: an explicit scheme cannot run at mach = 0, where sound is infinitely fast',
  );
  refuseIf(
    scheme.order === 'high' && scheme.reconstruction === 'none',
    'scheme.reconstruction must be central or cweno (WENO weights) at high order',
  );
  checkWave(definition);
  checkWalls(definition);
  checkOutput(definition);
}
