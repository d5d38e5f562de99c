import { InputError } from '../common/errors';
import { joinExtents, minmod, type Extent, type Field } from '../common/field';
import { formatNumber } from '../common/format';
import type { Cover } from './cover';
import { fluidBeside, type Domain } from './domain';
import { sigmaFrom } from './fields';
import { sample, variesInTime, type Formulas } from './formulas';
import { density } from './gas';
import { cellCount, lineStarts, pointGrid, stretches, stride, type Grid } from './grid';
import { indicesOf } from './layout';
import type { Model } from './model';
import { SIDE_NAMES, type Opening, type Side, type SidePair } from './sides';
import { placeOf } from './sources';
import type { Fluid } from './terrain';
import { inTracerUnits, momentumUnit, rescaled, timeUnit } from './units';

/** Where a side lies. Its faces are numbered as the lines of cells that end in it. */
export interface PlacedSide {
  name: string;
  axis: number;
  /** 1 for the upper side of its axis, else 0. */
  upper: number;
  /** The cell beside each face. */
  cells: number[];
  /** The number of its first face among those of all sides of its sort. */
  firstFace: number;
}

/** An inflow or an outflow. */
export interface OpenSide extends PlacedSide {
  opening: Opening;
}

/** What an open side is given on each of its faces at one time, in the terms of the model. */
export interface SideValues {
  /** The velocity or the momentum, as `Opening.motionForm` says. It is 0 where a body covers the side. */
  motion: Float64Array[];
  sigma: Float64Array;
  tracers: Float64Array[];
}

/** The sides of some sort. */
export function placedSides({ grid, sides }: Domain, isWanted: (side: Side) => unknown): PlacedSide[] {
  let faces = 0;
  return sides.flatMap((pair, axis) =>
    pair.flatMap((side, upper) => {
      if (!isWanted(side)) return [];
      const offset = upper * (grid.cells[axis] - 1) * stride(grid, axis);
      const cells = Array.from(lineStarts(grid, axis), (start) => start + offset);
      faces += cells.length;
      return [{ name: SIDE_NAMES[2 * axis + upper], axis, upper, cells, firstFace: faces - cells.length }];
    }),
  );
}

/** The sides that have this key. */
export function sidesWith<Key extends 'opening' | 'holding'>(
  domain: Domain,
  key: Key,
): (PlacedSide & Required<Pick<Side, Key>>)[] {
  return placedSides(domain, (side) => side[key]).map((placed) => ({
    ...({ [key]: domain.sides[placed.axis][placed.upper][key] } as Required<Pick<Side, Key>>),
    ...placed,
  }));
}

export function openSides(domain: Domain): OpenSide[] {
  return sidesWith(domain, 'opening');
}

export function openFaceCount({ grid, sides }: Domain): number {
  const onAxis = (pair: SidePair, axis: number): number =>
    (pair.filter(({ opening }) => opening).length * cellCount(grid)) / grid.cells[axis];
  return sides.reduce((sum, pair, axis) => sum + onAxis(pair, axis), 0);
}

/** A grid in the units of the case whose cell centres are those of a side's faces. */
export function faceGrid({ grid, units }: Model, { axis, upper }: PlacedSide): Grid {
  const whole = rescaled(grid, units.length);
  const place = (upper ? whole.upper : whole.lower)[axis];
  return {
    ...whole,
    cells: whole.cells.with(axis, 1),
    lower: whole.lower.with(axis, place),
    upper: whole.upper.with(axis, place),
  };
}

/** The open share of each face of a side. */
export function aperturesOn({ solids, sides }: Domain, { axis, upper, cells }: PlacedSide): Float32Array {
  const [first, last] = sides[axis][upper].opening?.span ?? [0, cells.length];
  return Float32Array.from(cells, (cell, face) => {
    if (face < first || face > last) return 0;
    return solids
      ? solids.apertures[axis][indicesOf(solids.layout).indexOf[cell] + upper * solids.layout.strides[axis]]
      : 1;
  });
}

export function coverOf(domain: Domain, side: PlacedSide): Cover | undefined {
  const { solids } = domain;
  return (
    solids && { owner: Uint8Array.from(side.cells, (cell) => solids.owner[cell]), fraction: aperturesOn(domain, side) }
  );
}

/** On the faces of a side, in the units of the case. The time is in those of the model. */
export function sampleFaces(model: Model, side: PlacedSide, formulas: Formulas, time: number): Float64Array[] {
  return sample(faceGrid(model, side), formulas, Math.max(0, time) * timeUnit(model.units), coverOf(model, side));
}

/** A field's values on the faces of a side. It goes on with the gentler of its last two slopes, so that a step does not. */
export function onFaces(domain: Domain, { axis, upper, cells }: PlacedSide, field: Field): number[] {
  const inwards = (cell: number): number => fluidBeside(domain, cell, axis, 1 - 2 * upper) ?? cell;
  const widths = upper ? stretches(domain.grid, axis).reverse() : stretches(domain.grid, axis);
  const [outer, middle = 1, inner = 1] = widths;
  return cells.map((cell) => {
    const second = inwards(cell);
    const third = inwards(inwards(cell));
    const rise = (field[cell] - field[second]) / (outer + middle);
    return (
      field[cell] + outer * minmod(rise, third === second ? rise : (field[second] - field[third]) / (middle + inner))
    );
  });
}

/** The density at rest on the faces of a side, if there is terrain. That of a gas is kept well above 0. */
export function restOnSide(model: Model, side: PlacedSide): number[] | undefined {
  const { rest, water } = model;
  const ground = model.sides[side.axis][side.upper].opening?.ground;
  if (ground) return rest && ground.rest;
  return rest && onFaces(model, side, rest).map((own, i) => (water ? own : Math.max(own, rest[side.cells[i]] / 2)));
}

/** The fluid on each face of a side, in the terms of the case; and the solver's origin of σ. */
export function fluidAt(model: Model, side: OpenSide): Fluid & { sigmaOffset: number } {
  const rest = restOnSide(model, side);
  return {
    ...(side.opening.origin ?? { gas: model.gas, sigmaOffset: 0 }),
    rest: rest && new Float64Array(rest).map((own) => own * model.units.density),
  };
}

/** As the case gives them: src/mesh/balance.ts may still mend them. */
export function sampleSide(model: Model, side: OpenSide, time: number): SideValues {
  const { grid, units } = model;
  const { formulas, motionForm, densityForm = 'densityDeviation', datum } = side.opening;
  const { gas, rest, sigmaOffset } = fluidAt(model, side);
  const apertures = aperturesOn(model, side);
  const values = sampleFaces(model, side, formulas, time);
  const motion = values.splice(0, grid.cells.length);
  const given = values.shift()!;
  const sigma = (
    datum
      ? given.map((value, face) => (value - datum[face]) / gas.mach ** 2)
      : sigmaFrom({ gas, rest }, densityForm, given)
  ).map((value, face) => (apertures[face] ? value : sigmaOffset));

  // A surface below the bed only leaves a face dry.
  const deeper = (face: number): number | undefined =>
    rest && Math.max(rest[face], model.rest![side.cells[face]] * units.density);
  const faulty = sigma.findIndex(
    (value, face) => !(Number.isFinite(value) && (datum || density(gas, value, deeper(face)) > 0)),
  );
  if (faulty >= 0) {
    const fault =
      gas.mach === 0
        ? `at mach = 0 the density is ${formatNumber(gas.referenceDensity)} everywhere. Give pressureDeviation instead`
        : 'the density and the pressure must be positive';
    const { place } = formulas.components[grid.cells.length];
    const held = side.opening.namesDensity
      ? `${place} is ${formatNumber(given[faulty])}`
      : `sides.${side.name} keeps the initial pressure`;
    throw new InputError(`${held}, but ${fault}`);
  }
  const unit = motionForm === 'velocity' ? units.speed : momentumUnit(units);
  return {
    motion: motion.map((component) => component.map((value) => value / unit)),
    sigma: sigma.map((value) => (value - sigmaOffset) / units.sigma),
    tracers: values.map((tracer, i) => inTracerUnits(units, i, tracer)),
  };
}

/** The formulas of the sources and the sides that vary in time, each with its grid, in the units of the case. */
export function unsteadyFormulas(model: Model): { place: string; grid: Grid; formulas: Formulas }[] {
  const onSide = (side: PlacedSide, formulas: Formulas): ReturnType<typeof unsteadyFormulas>[number] => ({
    place: `sides.${side.name}`,
    grid: faceGrid(model, side),
    formulas,
  });
  return [
    ...model.sources.flatMap((source) =>
      source.field ? [{ place: source.place, grid: placeOf(source, model).grid, formulas: source.field }] : [],
    ),
    ...model.movers.flatMap(({ body, motion }) =>
      motion ? [{ place: `bodies.${model.bodies[body]}.motion`, grid: pointGrid(model.grid), formulas: motion }] : [],
    ),
    ...openSides(model).map((side) => onSide(side, side.opening.formulas)),
    ...sidesWith(model, 'holding').map((side) => onSide(side, side.holding.formulas)),
  ].filter(({ formulas }) => variesInTime(formulas));
}

/** The range of tracer number `tracer`, from its range at the start and what the inflows and the walls bring. Rain and springs bring none. */
export function withEntering({ sides, sources }: Model, bounds: Extent, tracer: number): Extent {
  const clean = sources.some(({ kind }) => kind === 'rain' || kind === 'springs') ? [{ lowest: 0, highest: 0 }] : [];
  const brought = ({ opening, holding }: Side): Extent | [] =>
    opening?.tracerRanges?.[tracer] ?? holding?.ranges?.[holding.tracers.indexOf(tracer)] ?? [];
  return joinExtents([bounds, ...clean, ...sides.flat().flatMap(brought)]);
}

/** The range of σ that the outflows hold. Undefined if there is none. */
export function heldSigmas({ sides }: Domain): Extent | undefined {
  const ranges = sides.flat().flatMap(({ opening }) => (opening?.kind === 'outflow' ? (opening.sigmaRange ?? []) : []));
  return ranges.length > 0 ? joinExtents(ranges) : undefined;
}
