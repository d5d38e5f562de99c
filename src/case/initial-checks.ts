import { InputError } from '../common/errors';
import { extent, largestMagnitude } from '../common/field';
import { formatNumber } from '../common/format';
import type { Cover } from '../model/cover';
import { carriesItself } from '../model/equations';
import { DENSITY_FORMS, type State } from '../model/fields';
import { density } from '../model/gas';
import { describeCell, type Grid } from '../model/grid';
import type { Model } from '../model/model';
import { tellingTimes } from '../model/signals';
import { fieldIn, givenAt } from '../model/source-fields';
import { LARGEST_VALUE } from '../scheme/failures';
import type { Samples } from './formulas';
import { refuseIf } from './refusals';
import { historyColumns } from './history-rows';
import type { Case, Flow } from './schema';
import { roughnessOf } from './sources';

/** Before anything is derived from it, which would then take the blame. */
export function checkGivenDensity(grid: Grid, given: Float64Array, cover?: Cover): void {
  const cell = given.findIndex((value, i) => !(value > 0) && cover?.fraction[i] !== 0);
  if (cell >= 0)
    throw new InputError(
      `initial.density must be positive, but the density is ${formatNumber(given[cell])} in ${describeCell(grid, cell)}`,
    );
}

export function checkDensity(
  { grid, gas, rest, equations }: Model,
  samples: Samples<keyof Flow>,
  sigma: Float64Array,
): void {
  const densityAt = (cell: number): number => samples.density?.[0][cell] ?? density(gas, sigma[cell], rest?.[cell]);
  const restAt = (cell: number): number => rest?.[cell] ?? gas.referenceDensity;
  const empty = sigma.findIndex((_, cell) => !(densityAt(cell) > 0));
  // The wave system is linear, and takes any amplitude.
  if (empty >= 0 && carriesItself(equations)) {
    const found = samples.pressureDeviation
      ? `pressure is ${formatNumber(restAt(empty) ** gas.gamma + gas.mach ** 2 * samples.pressureDeviation[0][empty])}`
      : `density is ${formatNumber(densityAt(empty))}`;
    const key = [...DENSITY_FORMS, 'surface', 'depth'].find((form) => form in samples);
    throw new InputError(
      `initial.${key} is too low: density and pressure must be positive, but the initial ${found} in ${describeCell(grid, empty)}`,
    );
  }
  const uneven = sigma.findIndex((value) => !Number.isFinite(value));
  if (uneven >= 0) {
    throw new InputError(
      `initial.density is ${formatNumber(densityAt(uneven))} in ${describeCell(grid, uneven)}. At mach = 0 the density is ` +
        `${rest ? 'referenceDensity' : formatNumber(gas.referenceDensity)} everywhere, so give densityDeviation or pressureDeviation instead`,
    );
  }
  const thinnest = !rest && samples.density && extent(samples.density[0]).lowest;
  if (thinnest && carriesItself(equations) && thinnest < 1e-9 * gas.referenceDensity) {
    throw new InputError(
      `The initial density falls to ${formatNumber(thinnest)}, which is lost to rounding beside the reference density, ` +
        `${formatNumber(gas.referenceDensity)}. Set referenceDensity near the lowest density`,
    );
  }
}

/** The units of a solver suit the flow as a whole, but a part of it may be out of all proportion to the rest. */
export function checkRange({ grid, water }: Model, { sigma, momentum, tracers = [] }: State<Float64Array>): void {
  for (const [name, fields] of Object.entries({
    [water ? 'surface' : 'density']: [sigma],
    motion: momentum,
    tracer: tracers,
  })) {
    const field = fields.find((values) => !(largestMagnitude(values) < LARGEST_VALUE));
    if (!field) continue;
    const cell = field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE));
    throw new InputError(
      `The initial ${name} in ${describeCell(grid, cell)} is over ${formatNumber(LARGEST_VALUE)} times the other scales of the case`,
    );
  }
}

/** The friction has only the square of n, and so would hide its sign. */
export function checkRoughness(definition: Case, model: Model, state: State<Float64Array>): void {
  const roughness = roughnessOf(definition);
  for (const time of roughness ? tellingTimes(model.grid, roughness.field!, definition.time.end) : []) {
    const [values] = fieldIn(roughness!, model, givenAt(roughness!, model, time), () => state);
    const cell = values.findIndex((value) => !(value >= 0 && value < Infinity));
    if (cell >= 0)
      throw new InputError(
        `manning must be at least 0 and finite, but is ${formatNumber(values[cell])} in ${describeCell(model.grid, cell)}${time > 0 ? `, t = ${formatNumber(time)}` : ''}`,
      );
  }
}

/** A force may be no number in some state of the flow, and the first is worth a message of its own. */
export function checkLaws(model: Model, state: State<Float64Array>): void {
  for (const source of model.sources.filter(({ kind, law }) => law && kind === 'force')) {
    fieldIn(source, model, givenAt(source, model, 0), () => state).forEach((values, axis) => {
      const cell = values.findIndex((value) => !Number.isFinite(value));
      if (cell >= 0)
        throw new InputError(
          `${source.kind}[${axis}] is ${values[cell]} for the initial flow in ${describeCell(model.grid, cell)}`,
        );
    });
  }
}

export function checkColumns(model: Model): void {
  const twice = historyColumns(model).find((name, i, all) => all.indexOf(name) !== i);
  refuseIf(
    twice,
    `tracers.${twice?.split('.')[1]}: history.csv would have two columns called "${twice}". Give the tracer another name`,
  );
}
