import type { State } from './fields';
import type { Model } from './model';
import { depthOf } from './wetting';

/**
 * What a run of shallow water keeps of all its steps, one field each. `waited` is the time for which a cell has been
 * shallower than `arrivalDepth`. `in` and `out` are what it has had from outside the domain, and given to there, as depths in the finest cell.
 * In f32 a long sum would round its terms away, so the last three each have a second field, with the digits that the first has no room for.
 */
export const MARKS = { initialDepth: 0, maxDepth: 1, maxSpeed: 2, maxHazard: 3, waited: 4, in: 6, out: 8 };
export const MARK_FIELDS = 10;

export const DEFAULT_ARRIVAL_DEPTH = 0.01;

/** The speed of water that is shallower than so many films leaves no mark. */
export const MARKED_FILMS = 10;

/** Raises the maxima to those of a state. Returns its depths. */
export function raiseMarks(
  { gas, rest, solids, wetting }: Model,
  marks: Float64Array[],
  { sigma, momentum }: State,
): Float64Array {
  return new Float64Array(sigma).map((value, cell) => {
    const depth = solids?.fraction[cell] === 0 ? 0 : depthOf(gas, value, rest?.[cell]);
    const isMarked = depth > MARKED_FILMS * (wetting?.film ?? 0) && !solids?.owner[cell];
    const hazard = isMarked ? Math.hypot(momentum[0][cell], momentum[1]?.[cell] ?? 0) : 0;
    marks[MARKS.maxDepth][cell] = Math.max(marks[MARKS.maxDepth][cell], depth);
    marks[MARKS.maxSpeed][cell] = Math.max(marks[MARKS.maxSpeed][cell], hazard && hazard / depth);
    marks[MARKS.maxHazard][cell] = Math.max(marks[MARKS.maxHazard][cell], hazard);
    return depth;
  });
}

/** Those of a run that is first looked at in this state, at this time. Undefined for a gas. */
export function firstMarks(model: Model, state: State, time: number): Float64Array[] | undefined {
  if (!model.water) return undefined;
  const marks: Float64Array[] = Array.from({ length: MARK_FIELDS }, () => new Float64Array(state.sigma.length));
  marks[MARKS.initialDepth] = raiseMarks(model, marks, state);
  marks[MARKS.waited].fill(time);
  return marks;
}
