import type { State } from '../../model/fields';
import type { Model } from '../../model/model';
import { fieldIn, givenAt } from '../../model/source-fields';
import { isUnsteady } from '../../model/sources';

/** Gives the field of source number `i` in each cell, or none if it has only a coefficient. It keeps those that do not change in time. */
export function sourceFields(
  model: Model,
): (i: number, state: () => State<Float64Array>, time: number) => Float64Array[] {
  const steady = model.sources.map((source) => (isUnsteady(source) ? undefined : givenAt(source, model, 0)));
  return (i, state, time) =>
    fieldIn(model.sources[i], model, steady[i] ?? givenAt(model.sources[i], model, time), state);
}
