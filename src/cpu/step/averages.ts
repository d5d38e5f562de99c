import { addScaled } from '../../common/field';
import { velocityOf, type State } from '../../model/fields';
import { continuedPressure } from '../../model/gas';
import type { Model } from '../../model/model';

/** Adds a step to the integrals of src/model/averages.ts. In f64 the first of their two parts can take it all. */
export function integrate(
  { gas, rest }: Model,
  integrals: Float64Array[],
  ends: State<Float64Array>[],
  dt: number,
): void {
  for (const { sigma, momentum, tracers = [] } of ends) {
    const pi = sigma.map((value, cell) => continuedPressure(gas, value, rest?.[cell]));
    [...velocityOf({ gas, rest }, sigma, momentum), sigma, pi, ...tracers].forEach((field, i) =>
      addScaled(integrals[i], dt / 2, field),
    );
  }
}
