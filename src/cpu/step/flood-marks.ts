import { addScaled } from '../../common/field';
import type { State } from '../../model/fields';
import { MARKS, raiseMarks } from '../../model/flood-marks';
import type { Model } from '../../model/model';
import { depthOf } from '../../model/wetting';
import type { StepResult } from './stepper';

/** Adds a step from the state `before` to the marks. In f64 the first field of a sum can take it all. */
export function markStep(
  model: Model,
  marks: Float64Array[],
  before: State,
  { next, exchanged }: StepResult,
  dt: number,
): void {
  const { gas, rest, arrivalDepth } = model;
  const areWaiting = marks[MARKS.maxDepth].map((most) => Number(most < arrivalDepth!));
  raiseMarks(model, marks, next).forEach((depth, cell) => {
    if (!areWaiting[cell]) return;
    const old = depthOf(gas, before.sigma[cell], rest?.[cell]);
    marks[MARKS.waited][cell] +=
      dt * (depth < arrivalDepth! ? 1 : Math.max(0, (arrivalDepth! - old) / (depth - old) || 0));
  });
  exchanged?.forEach((depths, i) => addScaled(marks[i === 0 ? MARKS.in : MARKS.out], 1, depths));
}
