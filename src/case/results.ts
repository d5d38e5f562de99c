import { sum } from 'd3-array';
import type { Field } from '../common/field';
import { closedFaces, fillSolids } from '../model/domain';
import { densityFields, WATER_FORMS, type Fields, type WholeState } from '../model/fields';
import { density, inertia, pressureDeviation } from '../model/gas';
import { AXIS_NAMES, spacing } from '../model/grid';
import type { Model } from '../model/model';
import { fluidAround } from '../model/probes';
import { removeStripes } from '../model/stripes';
import { inertias } from '../model/terrain';
import { momentumUnit, pressureUnit, timeUnit, tracerOffset } from '../model/units';
import type { Calibration } from './calibration';

function inCaseTerms(field: Field, unit: number, offset = 0): Float64Array {
  const converted = new Float64Array(field.length);
  for (let cell = 0; cell < field.length; cell++) converted[cell] = field[cell] * unit + offset;
  return converted;
}

/** Nothing, unless the model is shallow water. */
export function waterFields(model: Model, sigma: Float64Array): Pick<Fields, 'depth' | 'surface' | 'bed'> {
  const { water, gas, solids } = model;
  if (!water) return {};
  return {
    depth: fillSolids(model, inertias(model, sigma)),
    surface: sigma.map((value, cell) => (solids?.owner[cell] ? water.bed[cell] : water.level + gas.mach ** 2 * value)),
    bed: water.bed.slice(),
  };
}

/** The filter may change the density of a cell over terrain by this share. At a shore it could otherwise empty one. */
const MOST_FILTERED = 0.1;

/** In place. */
function filterSigma(model: Model, sigma: Float64Array): void {
  const [{ gas, rest }, own] = [model, model.rest && sigma.slice()];
  removeStripes(model, sigma);
  own?.forEach((value, cell) => {
    const change = gas.compressibility * Math.abs(sigma[cell] - value);
    if (change > MOST_FILTERED * inertia(gas, value, rest![cell])) sigma[cell] = value;
  });
}

function meanFields(model: Model, calibration: Calibration, integrals: Field[], time: number): Fields['mean'] {
  const { gas, grid, tracers, averageFrom } = model;
  const { units, sigmaOffset, hidesStripes } = calibration;
  const [count, dimensions, span] = [integrals.length / 2, grid.cells.length, (time - averageFrom!) / timeUnit(units)];
  const meanOf = (i: number, unit: number, offset = 0, hasStripes = false): Float64Array => {
    const mean = new Float64Array(integrals[i]).map(
      (recent, cell) => ((recent + integrals[count + i][cell]) * unit) / span + offset,
    );
    return fillSolids(model, hasStripes ? removeStripes(model, mean) : mean);
  };
  const sigma = meanOf(dimensions, units.sigma, sigmaOffset, hidesStripes);
  return {
    time,
    ...densityFields(model, sigma),
    ...waterFields(model, sigma),
    pressureDeviation: meanOf(dimensions + 1, pressureUnit(units), pressureDeviation(gas, sigmaOffset), hidesStripes),
    velocity: grid.cells.map((_, axis) => meanOf(axis, units.speed)),
    tracers: Object.fromEntries(
      tracers.map((name, i) => [name, meanOf(dimensions + 2 + i, units.tracer, tracerOffset(units, i))]),
    ),
  };
}

/** A solver's state as the fields of the `stated` problem. */
export function fieldsOf(model: Model, calibration: Calibration, state: WholeState, time: number): Fields {
  const { gas, rest, tracers, solids, averageFrom = Infinity } = model;
  const { sigmaOffset, units, hidesStripes } = calibration;
  const sigma = fillSolids(model, inCaseTerms(state.sigma, units.sigma, sigmaOffset));
  if (hidesStripes && time > 0) filterSigma(model, sigma);
  const velocity = state.momentum.map((component) => inCaseTerms(component, momentumUnit(units)));
  for (const component of velocity)
    for (let cell = 0; cell < sigma.length; cell++) component[cell] /= inertia(gas, sigma[cell], rest?.[cell]);
  const concentrations = tracers.map((name, i) => [
    name,
    fillSolids(model, inCaseTerms(state.tracers![i], units.tracer, tracerOffset(units, i))),
  ]);
  return {
    time,
    ...densityFields(model, sigma),
    ...waterFields(model, sigma),
    velocity,
    tracers: Object.fromEntries(concentrations),
    ...(solids && { solid: fillSolids(model, new Float64Array(sigma.length), 1) }),
    ...(time > averageFrom && state.integrals && { mean: meanFields(model, calibration, state.integrals, time) }),
  };
}

export function forceColumn(body: string, axis: number): string {
  return `${body}.force${AXIS_NAMES[axis].toUpperCase()}`;
}

/** The columns of a history: the time, the force on each body, and the flow at each probe. */
export function historyColumns({ grid, gas, water, bodies, probes, tracers }: Model): string[] {
  const axes = AXIS_NAMES.slice(0, grid.cells.length);
  const probed = [
    ...axes.map((_, axis) => `u${axis + 1}`),
    ...(water ? WATER_FORMS : ['pressureDeviation', ...(gas.mach > 0 ? ['density'] : [])]),
    ...tracers,
  ];
  return [
    'time',
    ...bodies.flatMap((name) => axes.map((_, axis) => forceColumn(name, axis))),
    ...probes.flatMap(({ name }) => probed.map((quantity) => `${name}.${quantity}`)),
  ];
}

/** Turns one of a solver's records into a row of the history of the `stated` problem. */
export function recordConverter(model: Model, { units, sigmaOffset }: Calibration): (record: number[]) => number[] {
  const { grid, gas, rest, water, bodies, probes, tracers } = model;
  const widths = spacing(grid);
  const forceUnit = pressureUnit(units) * units.length ** (widths.length - 1);
  // The solver measures the pressure from a level of its own. In water the whole pressure counts, as it has a true zero.
  const levelIn = (cell: number): number =>
    water ? (water.gravity * inertia(gas, sigmaOffset, rest?.[cell]) ** 2) / 2 : pressureDeviation(gas, sigmaOffset);
  const volume = widths.reduce((product, width) => product * width);
  const unseen = new Array<number>(bodies.length * widths.length).fill(0);
  for (const { cell, body, axis, upper } of closedFaces(model))
    if (body < bodies.length)
      unseen[body * widths.length + axis] += ((upper ? volume : -volume) / widths[axis]) * levelIn(cell);
  const rests = probes.map(
    ({ position }) => rest && sum(fluidAround(model, position), ([cell, weight]) => weight * rest[cell]),
  );

  return ([time, ...values]) => [
    time * timeUnit(units),
    ...values.splice(0, unseen.length).map((force, i) => force * forceUnit + unseen[i]),
    ...rests.flatMap((own) => {
      const momentum = values.splice(0, widths.length);
      const sigma = values.shift()! * units.sigma + sigmaOffset;
      return [
        ...momentum.map((q) => (q * momentumUnit(units)) / inertia(gas, sigma, own)),
        water ? water.level + gas.mach ** 2 * sigma : pressureDeviation(gas, sigma, own),
        ...(gas.mach > 0 ? [density(gas, sigma, own)] : []),
        ...values.splice(0, tracers.length).map((tracer, i) => tracer * units.tracer + tracerOffset(units, i)),
      ];
    }),
  ];
}
