import { sum } from 'd3-array';
import { WATER_FORMS } from '../model/fields';
import { density, inertia, pressureDeviation } from '../model/gas';
import { AXIS_NAMES, spacing } from '../model/grid';
import { indicesOf } from '../model/layout';
import type { Model } from '../model/model';
import { fluidAround } from '../model/probes';
import { LOADS, recordParts } from '../model/records';
import { momentumUnit, pressureUnit, timeUnit, tracerOffset } from '../model/units';
import { depthOf, dischargeNames } from '../model/wetting';
import type { Calibration } from './calibration';
import { liftedFluid } from './lift';

export function forceColumn(body: string, axis: number): string {
  return `${body}.force${AXIS_NAMES[axis].toUpperCase()}`;
}

/** The columns of a history: the time, the force on each body, the flow at each probe, and the discharge through each section and culvert. */
export function historyColumns({ grid, gas, water, wetting, bodies, probes, tracers }: Model): string[] {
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
    ...dischargeNames(wetting).map((name) => `${name}.discharge`),
  ];
}

/** The solver measures the pressure from a level of its own. These are the forces of that level. In water the whole pressure counts, as it has a true zero. */
function unseenForces(model: Model, sigmaOffset: number): number[] {
  const [{ grid, gas, water, bodies, solids }, { rest }] = [model, liftedFluid(model)];
  const widths = spacing(grid);
  const [forces, volume] = [
    bodies.flatMap(() => widths.map(() => 0)),
    widths.reduce((product, width) => product * width),
  ];
  if (!solids) return forces;
  const [{ layout, walls, apertures, fraction }, { cellOf, below }] = [solids, indicesOf(solids.layout)];
  const levelIn = (cell: number): number =>
    water ? (water.gravity * inertia(gas, sigmaOffset, rest?.[cell]) ** 2) / 2 : pressureDeviation(gas, sigmaOffset);
  walls.faces.forEach((number, wall) => {
    const [body, axis, face] = [walls.bodies[wall], Math.floor(number / layout.count), number % layout.count];
    const [lower, upper] = [cellOf[below[axis][face]], cellOf[face]].map((cell) =>
      fraction[cell] > 0 ? levelIn(cell) : 0,
    );
    if (body < bodies.length)
      forces[body * widths.length + axis] += ((1 - apertures[axis][face]) * volume * (lower - upper)) / widths[axis];
  });
  return forces;
}

/** Turns one of a solver's records into a row of the history of the `stated` problem. */
export function recordConverter(model: Model, { units, sigmaOffset }: Calibration): (record: number[]) => number[] {
  const [{ grid, gas, water, probes, tracers }, { rest }] = [model, liftedFluid(model)];
  const widths = spacing(grid);
  const forceUnit = pressureUnit(units) * units.length ** (widths.length - 1);
  const [unseen, { loads, springs }] = [unseenForces(model, sigmaOffset), recordParts(model)];
  const [rests, lifts] = [rest, water?.lift].map((field) =>
    probes.map(({ position }) => field && sum(fluidAround(model, position), ([cell, weight]) => weight * field[cell])),
  );

  return ([time, ...values]) => [
    time * timeUnit(units),
    ...values
      .splice(0, loads + springs)
      .filter((_, i) => i < loads && Math.floor(i / widths.length) % LOADS.length === 0)
      .map((force, i) => force * forceUnit + unseen[i]),
    ...rests.flatMap((own, probe) => {
      const momentum = values.splice(0, widths.length);
      const sigma = values.shift()! * units.sigma + sigmaOffset;
      return [
        ...momentum.map((q) => q && (q * momentumUnit(units)) / inertia(gas, sigma, own)),
        water ? water.level + (lifts[probe] ?? 0) + gas.mach ** 2 * sigma : pressureDeviation(gas, sigma, own),
        ...(gas.mach > 0 ? [(water ? depthOf : density)(gas, sigma, own)] : []),
        ...values.splice(0, tracers.length).map((tracer, i) => tracer * units.tracer + tracerOffset(units, i)),
      ];
    }),
    ...values.map((discharge) => discharge * momentumUnit(units) * units.length ** (widths.length - 1)),
  ];
}

/** For each column of a history but the time, the size that such values have in this run. That of a force is the pressure's, on its body. */
export function columnScales(model: Model, { units }: Calibration): Record<string, number> {
  const { grid, gas, water, bodies, probes, tracers, solids } = model;
  const [widths, ofDensity] = [spacing(grid), gas.mach ** 2 * units.sigma];
  const faceArea = widths.reduce((product, width) => product * width) / Math.max(...widths);
  const ofBody = (body: number): number =>
    (pressureUnit(units) * faceArea * sum(solids?.walls.bodies ?? [], (owner) => Number(owner === body))) /
    4 ** widths.length;
  const ofProbe = [
    ...widths.map(() => units.speed),
    water ? ofDensity : pressureUnit(units),
    ...(gas.mach > 0 ? [ofDensity] : []),
    ...tracers.map(() => units.tracer),
  ];
  const scales = [...bodies.flatMap((_, body) => widths.map(() => ofBody(body))), ...probes.flatMap(() => ofProbe)];
  scales.push(...dischargeNames(model.wetting).map(() => momentumUnit(units) * units.length ** (widths.length - 1)));
  return Object.fromEntries(
    historyColumns(model)
      .slice(1)
      .map((name, i) => [name, scales[i]]),
  );
}
