import { sum } from 'd3-array';
import type { Mover, Position } from '../model/bodies';
import { WATER_FORMS } from '../model/fields';
import { density, inertia, pressureDeviation } from '../model/gas';
import { AXIS_NAMES, cellVolume, spacing } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { positionAt } from '../model/positions';
import { fluidAround } from '../model/probes';
import { recordParts } from '../model/records';
import type { Reference } from '../model/reference';
import { momentumUnit, pressureUnit, timeUnit, tracerOffset } from '../model/units';
import { depthOf, dischargeNames } from '../model/wetting';
import type { Calibration } from './calibration';
import { liftedFluid } from './lift';
import { loadColumns, loadConverter, type Loads } from './load-rows';

/** The velocity, the pressure or the surface, the density or the depth, and the tracers. */
export function probeColumns({ grid, gas, water, tracers }: Model, probe: string): string[] {
  return [
    ...grid.cells.map((_, axis) => `u${axis + 1}`),
    ...(water ? WATER_FORMS : ['pressureDeviation', ...(gas.mach > 0 ? ['density'] : [])]),
    ...tracers,
  ].map((quantity) => `${probe}.${quantity}`);
}

/** The time, the force on each body, the flow at each probe, and the discharge through each section and culvert. Checkpoints before version 5 have no more. */
export function firstColumns(model: Model): string[] {
  return [
    'time',
    ...model.bodies.flatMap((name) => loadColumns(model, name).force),
    ...model.probes.flatMap(({ name }) => probeColumns(model, name)),
    ...dischargeNames(model.wetting).map((name) => `${name}.discharge`),
  ];
}

/** Those of a body that moves. It has angles only if it turns; in 3D they are about x, y and z. */
export function positionColumns({ bodies }: Model, { body, about, motion }: Mover): Record<keyof Position, string[]> {
  const turns = motion?.components.slice(about.length).some(({ given }) => !('value' in given && given.value === 0));
  const angles = !turns ? [] : about.length === 3 ? ['angleX', 'angleY', 'angle'] : ['angle'];
  const named = (keys: string[]): string[] => keys.map((key) => `${bodies[body]}.${key}`);
  return { displacement: named(AXIS_NAMES.slice(0, about.length)), angles: named(angles) };
}

/** A further column of a body. */
interface BodyColumn {
  name: string;
  read(loads: Loads, position?: Position): number;
  /** The powers of force and of length in its unit. */
  powers: [number, number];
}

function bodyColumns(model: Model, body: number): BodyColumn[] {
  const names = loadColumns(model, model.bodies[body]);
  const ofLoad = (load: keyof Loads): BodyColumn[] =>
    names[load].map((name, i) => ({ name, read: (loads) => loads[load][i], powers: [1, Number(load === 'moment')] }));
  const moments = ofLoad('moment');
  const mover = model.movers.find((each) => each.body === body);
  const ofPosition = (part: keyof Position): BodyColumn[] =>
    (mover ? positionColumns(model, mover)[part] : []).map((name, i) => ({
      name,
      read: (_, position) => position![part][i],
      powers: [0, Number(part === 'displacement')],
    }));
  return [
    ...(moments.length === 3 ? [{ ...moments[2], name: `${model.bodies[body]}.moment` }] : []),
    ...moments,
    ...(viscosityOf(model) > 0 ? ofLoad('friction') : []),
    ...ofPosition('displacement'),
    ...ofPosition('angles'),
  ];
}

/** The `firstColumns`, and then for each body its moment, its friction and where it has moved to. */
export function historyColumns(model: Model): string[] {
  return [
    ...firstColumns(model),
    ...model.bodies.flatMap((_, body) => bodyColumns(model, body).map(({ name }) => name)),
  ];
}

/** Turns one of a solver's records into a row of the history of the `stated` problem. */
export function recordConverter(
  model: Model,
  calibration: Calibration,
  references: Reference[],
): (record: number[]) => number[] {
  const { grid, gas, water, probes, tracers } = model;
  const { rest } = liftedFluid(model);
  const { units, sigmaOffset } = calibration;
  const dimensions = grid.cells.length;
  const parts = recordParts(model);
  const loadsOf = loadConverter(model, calibration, references);
  const further = model.bodies.map((_, body) => bodyColumns(model, body));
  const [rests, lifts] = [rest, water?.lift].map((field) =>
    probes.map(({ position }) => field && sum(fluidAround(model, position), ([cell, weight]) => weight * field[cell])),
  );

  return ([time, ...values]) => {
    const recorded = values.splice(0, parts.loads);
    const positions: Position[] = [];
    for (const mover of model.movers) {
      const stretched = mover.spring && { displacement: values.splice(0, dimensions).map((x) => x * units.length) };
      positions[mover.body] = { ...positionAt(model, mover, time * timeUnit(units)), ...stretched };
    }
    const loads = loadsOf(recorded, positions);
    return [
      time * timeUnit(units),
      ...loads.flatMap(({ force }) => force),
      ...rests.flatMap((own, probe) => {
        const momentum = values.splice(0, dimensions);
        const sigma = values.shift()! * units.sigma + sigmaOffset;
        return [
          ...momentum.map((q) => q && (q * momentumUnit(units)) / inertia(gas, sigma, own)),
          water ? water.level + (lifts[probe] ?? 0) + gas.mach ** 2 * sigma : pressureDeviation(gas, sigma, own),
          ...(gas.mach > 0 ? [(water ? depthOf : density)(gas, sigma, own)] : []),
          ...values.splice(0, tracers.length).map((tracer, i) => tracer * units.tracer + tracerOffset(units, i)),
        ];
      }),
      ...values.map((discharge) => discharge * momentumUnit(units) * units.length ** (dimensions - 1)),
      ...further.flatMap((columns, body) => columns.map(({ read }) => read(loads[body], positions[body]))),
    ];
  };
}

/** For each column of a history but the time, the size that such values have in this run. That of a force is the pressure's, on its body. */
export function columnScales(model: Model, { units }: Calibration, references: Reference[]): Record<string, number> {
  const { grid, gas, water, bodies, probes, tracers, solids } = model;
  const widths = spacing(grid);
  const ofDensity = gas.mach ** 2 * units.sigma;
  const faceArea = cellVolume(grid) / Math.max(...widths);
  const ofBodies = references.map(({ area }, body) => {
    const faces = sum(solids?.walls.bodies ?? [], (owner) => Number(owner === body));
    return pressureUnit(units) * ((faceArea * faces) / 4 ** widths.length || area);
  });
  const ofProbe = [
    ...widths.map(() => units.speed),
    water ? ofDensity : pressureUnit(units),
    ...(gas.mach > 0 ? [ofDensity] : []),
    ...tracers.map(() => units.tracer),
  ];
  const scales = [
    ...ofBodies.flatMap((scale) => widths.map(() => scale)),
    ...probes.flatMap(() => ofProbe),
    ...dischargeNames(model.wetting).map(() => momentumUnit(units) * units.length ** (widths.length - 1)),
    ...bodies.flatMap((_, body) =>
      bodyColumns(model, body).map(({ powers }) => ofBodies[body] ** powers[0] * references[body].length ** powers[1]),
    ),
  ];
  return Object.fromEntries(
    historyColumns(model)
      .slice(1)
      .map((name, i) => [name, scales[i]]),
  );
}
