import type { Field } from '../common/field';
import { fillClosed, fillSolids } from '../model/cover';
import { densityFields, type Fields, type WholeState } from '../model/fields';
import { inertia, pressureDeviation } from '../model/gas';
import { edges, isStretched } from '../model/grid';
import type { Model } from '../model/model';
import { momentumUnit, pressureUnit, timeUnit, tracerOffset } from '../model/units';
import { depthOf } from '../model/wetting';
import type { Calibration } from './calibration';
import { floodFields } from './flood-results';
import { liftedFluid, withLift } from './lift';
import { modelAt } from './moved-bodies';

function inCaseTerms(field: Field, unit: number, offset = 0): Float64Array {
  const converted = new Float64Array(field.length);
  for (let cell = 0; cell < field.length; cell++) converted[cell] = field[cell] * unit + offset;
  return converted;
}

/** Nothing, unless the model is shallow water. `sigma` counts from the lift. */
export function waterFields(model: Model, sigma: Float64Array): Pick<Fields, 'depth' | 'surface' | 'bed'> {
  const { water, gas } = model;
  const { rest } = liftedFluid(model);
  if (!water) return {};
  const depth = fillClosed(
    model,
    sigma.map((value, cell) => depthOf(gas, value, rest?.[cell])),
  );
  const surface = withLift(model, sigma).map((value, cell) =>
    depth[cell] > 0 ? Math.max(water.bed[cell], water.level + gas.mach ** 2 * value) : water.bed[cell],
  );
  return { depth, surface, bed: water.bed.slice() };
}

/** All that says how much fluid there is, from σ as a solver counts it. */
function amountFields(model: Model, sigma: Float64Array): Omit<Fields, 'time' | 'velocity' | 'tracers'> {
  const densities = densityFields(model, withLift(model, sigma));
  const water = waterFields(model, sigma);
  water.depth?.forEach((depth, cell) => model.solids?.fraction[cell] !== 0 && (densities.density[cell] = depth));
  return { ...densities, ...water };
}

function meanFields(model: Model, calibration: Calibration, integrals: Field[], time: number): Fields['mean'] {
  const { gas, grid, water, tracers, averageFrom } = model;
  const { units, sigmaOffset } = calibration;
  const count = integrals.length / 2;
  const dimensions = grid.cells.length;
  const span = (time - averageFrom!) / timeUnit(units);
  const meanOf = (i: number, unit: number, offset = 0): Float64Array => {
    const mean = new Float64Array(integrals[i]).map(
      (recent, cell) => ((recent + integrals[count + i][cell]) * unit) / span + offset,
    );
    return fillClosed(model, mean);
  };
  const sigma = meanOf(dimensions, units.sigma, sigmaOffset);
  return {
    time,
    ...amountFields(model, sigma),
    pressureDeviation: meanOf(dimensions + 1, pressureUnit(units), pressureDeviation(gas, sigmaOffset)).map(
      (pi, cell) =>
        water?.lift ? pi + pressureDeviation(gas, water.lift[cell] / gas.mach ** 2, model.rest![cell]) : pi,
    ),
    velocity: grid.cells.map((_, axis) => fillSolids(model, meanOf(axis, units.speed))),
    tracers: Object.fromEntries(
      tracers.map((name, i) => [name, meanOf(dimensions + 2 + i, units.tracer, tracerOffset(units, i))]),
    ),
  };
}

/** A solver's state as the fields of the `stated` problem, with its bodies where they are at that time. */
export function fieldsOf(stated: Model, calibration: Calibration, state: WholeState, time: number): Fields {
  const model = modelAt(stated, calibration, state, time);
  const { gas, grid, tracers, solids, averageFrom = Infinity } = model;
  const { rest } = liftedFluid(model);
  const { sigmaOffset, units } = calibration;
  const sigma = fillClosed(model, inCaseTerms(state.sigma, units.sigma, sigmaOffset));
  const velocity = state.momentum.map((component) => fillSolids(model, inCaseTerms(component, momentumUnit(units))));
  const amounts = amountFields(model, sigma);
  const isDry = (cell: number): boolean => amounts.depth?.[cell] === 0;
  for (const component of velocity)
    for (let cell = 0; cell < sigma.length; cell++)
      component[cell] = isDry(cell) ? 0 : component[cell] / inertia(gas, sigma[cell], rest?.[cell]);
  const concentrations = tracers.map((name, i) => [
    name,
    fillClosed(model, inCaseTerms(state.tracers![i], units.tracer, tracerOffset(units, i))).map((value, cell) =>
      isDry(cell) ? 0 : value,
    ),
  ]);
  return {
    time,
    ...amounts,
    ...(isStretched(grid) && { edges: grid.cells.map((_, axis) => edges(grid, axis)) }),
    ...(state.marks && floodFields(model, units, state.marks, amounts.depth!)),
    velocity,
    tracers: Object.fromEntries(concentrations),
    // Dry ground was solid in release 0.2.0, so programs look for these fields in any case that has some.
    ...((solids || model.water?.hasFronts) && {
      solid: fillSolids(model, new Float64Array(sigma.length), 1),
      fluidFraction: solids ? new Float64Array(solids.fraction) : new Float64Array(sigma.length).fill(1),
    }),
    ...(time > averageFrom && state.integrals && { mean: meanFields(stated, calibration, state.integrals, time) }),
  };
}
