import { range } from 'd3-array';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { JUMP_WIDTH } from '../expression/tables';
import { dependencies } from '../expression/tree';
import { angleCount, type Position, type Spring } from '../model/bodies';
import { expressionsOf, seriesIn, type Formulas } from '../model/formulas';
import { AXIS_NAMES, spacing } from '../model/grid';
import { motionAt } from '../model/positions';
import { evenTimes, knotsOf, withKnots } from '../model/signals';
import { isWater } from './equations';
import { formulasOf } from './formulas';
import { mayHaveTerrain } from './ground';
import { checkAxes, refuseIf } from './refusals';
import type { BodyKeys, Case } from './schema';

/** A motion is looked at so many times over a run, and at the rows of its series. */
const SAMPLES = 2 ** 12;

/** Halvings that narrow the time between two samples down to its rounding. */
const HALVINGS = 38;

/** The least jump that counts: of a displacement in cells, and of an angle in degrees. */
const LEAST_JUMP = { cells: 0.01, degrees: 0.01 };

export const moves = ({ motion, spring }: BodyKeys): boolean => Boolean(motion ?? spring);

/** As in a `Mover`. What the case leaves out is 0. */
export function motionOf(definition: Case, name: string): Formulas | undefined {
  const { motion } = definition.bodies![name];
  const { cells } = definition.grid;
  if (!motion) return undefined;
  const { translate = cells.map(() => 0), rotate = [] } = motion;
  const formulas = formulasOf(definition, `bodies.${name}.motion.`, { translate, rotate });
  const missing = range(angleCount(cells.length) - rotate.length).map(() => 0);
  const zeros = formulasOf(definition, `bodies.${name}.motion.`, { rotate: missing }).components;
  return { ...formulas, components: formulas.components.toSpliced(cells.length, 0, ...zeros) };
}

export function springOf({ spring }: BodyKeys): Spring | undefined {
  if (!spring) return undefined;
  const [damping, displacement] = [spring.damping, spring.displacement].map((given) =>
    spring.stiffness.map((_, axis) => given?.[axis] ?? 0),
  );
  return { ...spring, damping, displacement };
}

/** Checks the keys of a body that moves. */
export function checkMotionKeys(definition: Case, name: string): void {
  const { motion, spring, velocity } = definition.bodies![name];
  const dimensions = definition.grid.cells.length;
  const place = `bodies.${name}.${motion ? 'motion' : 'spring'}`;
  refuseIf(motion && spring, `bodies.${name} has both a motion and a spring; give only one`);
  refuseIf(
    velocity,
    `${place} cannot go with a velocity, which is for the sliding surface of a body at rest. To spin a body, use motion.rotate`,
  );
  refuseIf(isWater(definition), `${place}: bodies cannot move in shallow water`);
  refuseIf(mayHaveTerrain(definition), `${place}: bodies cannot move where the referenceDensity varies`);
  const { rotate = [], ...vectors } = { ...motion, ...spring };
  for (const [key, entries] of Object.entries(vectors)) checkAxes(`${place}.${key}`, entries, dimensions);
  refuseIf(
    rotate.length > angleCount(dimensions) || rotate.length === 2,
    `${place}.rotate ${['needs a grid of two or three axes', 'takes one angle, in degrees anticlockwise', 'takes one angle about z, or three about x, y and z, in degrees'][dimensions - 1]}`,
  );
  refuseIf(
    spring?.stiffness.every((stiffness) => stiffness === null),
    `${place}.stiffness is null along every axis, which holds the body still. Give a number where it may move: 0 leaves it free`,
  );
  const formulas = motionOf(definition, name);
  for (const [i, tree] of (formulas ? expressionsOf(formulas) : []).entries()) {
    const axis = AXIS_NAMES.find((each) => dependencies([tree], formulas!.definitions).freeVariables.has(each));
    refuseIf(
      axis,
      `${formulas!.components[i].place} depends on ${axis}, but a body is rigid: its motion may depend only on t`,
    );
  }
}

export function sampleTimes(motion: Formulas, end: number): Float64Array {
  return withKnots(evenTimes(0, end, end > 0 ? SAMPLES : 1), knotsOf(seriesIn(motion)));
}

/** At each of these times, in the units of the case. */
export function positionsAlong(motion: Formulas, dimensions: number, times: Float64Array): Position[] {
  const components = motionAt(motion, times);
  return Array.from(times, (_, i) => {
    const values = components.map((own) => own[i]);
    return { displacement: values.slice(0, dimensions), angles: values.slice(dimensions) };
  });
}

/** Halves the time between each two samples again and again, keeping the half with the greater change. Only a jump outlasts that. */
function checkContinuous(component: Formulas, times: Float64Array, least: number): void {
  const [{ place }] = component.components;
  const valuesAt = (when: Float64Array): Float64Array => {
    const [values] = motionAt(component, when);
    const faulty = values.findIndex((value) => !Number.isFinite(value));
    if (faulty >= 0) throw new InputError(`${place} is ${values[faulty]} at t = ${formatNumber(when[faulty])}`);
    return values;
  };
  const values = valuesAt(times);
  const [from, to, before, after] = [times, values].flatMap((own) => [own.slice(0, -1), own.slice(1)]);
  // The jump of a series has been widened a little.
  const isJump = Array.from(from, (time, i) => to[i] - time <= 2 * JUMP_WIDTH * time);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middles = from.map((time, i) => (time + to[i]) / 2);
    valuesAt(middles).forEach((value, i) => {
      if (isJump[i]) return;
      const isEarly = Math.abs(value - before[i]) > Math.abs(after[i] - value);
      (isEarly ? to : from)[i] = middles[i];
      (isEarly ? after : before)[i] = value;
    });
  }
  const jump = before.findIndex((value, i) => Math.abs(after[i] - value) > least);
  if (jump >= 0)
    throw new InputError(
      `${place} jumps from ${formatNumber(before[jump])} to ${formatNumber(after[jump])} at t = ${formatNumber(from[jump])}, which would take an infinite speed. Let it change over some time`,
    );
}

/** Throws if a motion is no number, or jumps, within the run. */
export function checkMotion({ grid, time }: Case, motion: Formulas): void {
  const times = sampleTimes(motion, time.end);
  motion.components.forEach((component, i) =>
    checkContinuous(
      { ...motion, components: [component] },
      times,
      i < grid.cells.length ? LEAST_JUMP.cells * Math.min(...spacing(grid)) : LEAST_JUMP.degrees,
    ),
  );
}
