import { InputError } from '../common/errors';
import { joinExtents, type Extent, type Field } from '../common/field';
import { formatNumber } from '../common/format';
import type { Domain } from './domain';
import { sigmaFrom } from './fields';
import { sample, variesInTime } from './formulas';
import { density } from './gas';
import { cellCount, lineStarts, stride, type Grid } from './grid';
import type { Model } from './model';
import { SIDE_NAMES, type Opening, type SidePair } from './sides';
import { isUnsteady } from './sources';
import { momentumUnit, stretched, timeUnit } from './units';

/** An inflow or an outflow, with its place. Its faces are numbered as the lines of cells that end in it. */
export interface OpenSide {
  name: string;
  opening: Opening;
  axis: number;
  /** 1 for the upper side of its axis, else 0. */
  upper: number;
  /** The cell beside each face. */
  cells: number[];
  /** The number of its first face among those of all open sides. */
  firstFace: number;
}

/** What an open side is given on each of its faces at one time, in the terms of the model. */
export interface SideValues {
  /** The velocity or the momentum, as `Opening.motionForm` says. It is 0 where a body covers the side. */
  motion: Float64Array[];
  sigma: Float64Array;
  tracers: Float64Array[];
}

export function openSides({ grid, sides }: Domain): OpenSide[] {
  let faces = 0;
  return sides.flatMap((pair, axis) =>
    pair.flatMap(({ opening }, upper) => {
      if (!opening) return [];
      const offset = upper * (grid.cells[axis] - 1) * stride(grid, axis);
      const cells = Array.from(lineStarts(grid, axis), (start) => start + offset);
      faces += cells.length;
      return [{ name: SIDE_NAMES[2 * axis + upper], opening, axis, upper, cells, firstFace: faces - cells.length }];
    }),
  );
}

export function openFaceCount({ grid, sides }: Domain): number {
  const onAxis = (pair: SidePair, axis: number): number =>
    (pair.filter(({ opening }) => opening).length * cellCount(grid)) / grid.cells[axis];
  return sides.reduce((sum, pair, axis) => sum + onAxis(pair, axis), 0);
}

/** A grid in the units of the case whose cell centres are those of a side's faces. */
export function faceGrid({ grid, units }: Model, { axis, upper }: OpenSide): Grid {
  const whole = stretched(grid, units.length);
  const place = (upper ? whole.upper : whole.lower)[axis];
  return {
    cells: whole.cells.with(axis, 1),
    lower: whole.lower.with(axis, place),
    upper: whole.upper.with(axis, place),
  };
}

/** As the case gives them: src/model/balance.ts may still mend them. */
export function sampleSide(model: Model, side: OpenSide, time: number): SideValues {
  const { grid, units, solids } = model;
  const { formulas, motionForm, densityForm = 'densityDeviation', origin } = side.opening;
  const { gas, sigmaOffset } = origin ?? { gas: model.gas, sigmaOffset: 0 };
  const covered = solids && Uint8Array.from(side.cells, (cell) => solids.owner[cell]);
  const values = sample(faceGrid(model, side), formulas, Math.max(0, time) * timeUnit(units), covered);
  const motion = values.splice(0, grid.cells.length);
  const given = values.shift()!;
  const sigma = sigmaFrom(gas, densityForm, given).map((value, face) => (covered?.[face] ? sigmaOffset : value));

  const faulty = sigma.findIndex((value) => !(Number.isFinite(value) && density(gas, value) > 0));
  if (faulty >= 0) {
    const fault =
      gas.mach === 0
        ? `at mach = 0 the density is ${formatNumber(gas.referenceDensity)} everywhere. Give pressureDeviation instead`
        : 'the density and the pressure must be positive';
    throw new InputError(`sides.${side.name}.${densityForm} is ${formatNumber(given[faulty])}, but ${fault}`);
  }
  const unit = motionForm === 'velocity' ? units.speed : momentumUnit(units);
  return {
    motion: motion.map((component) => component.map((value) => value / unit)),
    sigma: sigma.map((value) => (value - sigmaOffset) / units.sigma),
    tracers: values.map((tracer) => tracer.map((value) => value / units.tracer)),
  };
}

/** Whether the host must evaluate a source or a side again for every stage. */
export function changesInTime({ sources, sides }: Model): boolean {
  return sources.some(isUnsteady) || sides.flat().some(({ opening }) => opening && variesInTime(opening.formulas));
}

/**
 * Two numbers for each face, at the start. The first is σ on the face: an inflow keeps it, and an outflow that absorbs
 * carries it on. The second is that outflow's lasting rise of σ over a cell.
 */
export function firstSideMemory(domain: Domain, sigma: Field): Float64Array {
  return Float64Array.from(openSides(domain).flatMap(({ cells }) => cells.flatMap((cell) => [sigma[cell], 0])));
}

/** The range of tracer number `tracer`, from its range at the start and what the inflows bring. */
export function withEntering({ sides }: Domain, bounds: Extent, tracer: number): Extent {
  return joinExtents([bounds, ...sides.flat().flatMap(({ opening }) => opening?.tracerRanges?.[tracer] ?? [])]);
}

/** The range of σ that the outflows hold. Undefined if there is none. */
export function heldSigmas({ sides }: Domain): Extent | undefined {
  const ranges = sides.flat().flatMap(({ opening }) => (opening?.kind === 'outflow' ? (opening.sigmaRange ?? []) : []));
  return ranges.length > 0 ? joinExtents(ranges) : undefined;
}
