import { InputError } from '../common/errors';
import { extent, joinExtents, type Extent } from '../common/field';
import { suggest } from '../common/suggest';
import { dependencies } from '../expression/tree';
import { GivenSides } from '../model/balance';
import { DENSITY_FORMS } from '../model/fields';
import { expressionsOf, sample } from '../model/formulas';
import { inertia } from '../model/gas';
import { spacing } from '../model/grid';
import type { Model } from '../model/model';
import { faceGrid, openSides, type SideValues } from '../model/openings';
import { openSide, SIDE_KINDS, SIDE_NAMES, type Opening, type Side, type SidePair } from '../model/sides';
import { tellingTimes } from '../model/signals';
import { formulasOf } from './formulas';
import { checkForms, refuseIf } from './refusals';
import type { Case, SideKeys } from './schema';

type SideName = (typeof SIDE_NAMES)[number];
type SideCase = Pick<Case, 'grid' | 'sides' | 'wallVelocity'>;

/** The keys that each type of side takes beside `type`. A wall that grips takes `velocity`. */
const KEYS: Record<string, string[]> = {
  inflow: ['velocity', 'momentum', 'tracers', ...DENSITY_FORMS],
  outflow: ['pressureDeviation', 'density', 'densityDeviation', 'absorb'],
};

const isOpen = (type: SideKeys['type']): type is Opening['kind'] => type === 'inflow' || type === 'outflow';

function keysOf({ grid, sides }: SideCase, name: SideName): SideKeys {
  const given = sides?.[name] ?? grid.boundary[Math.floor(SIDE_NAMES.indexOf(name) / 2)];
  return typeof given === 'string' ? { type: given } : given;
}

/** `grid.boundary`, in which an axis that has a side named is periodic no more. */
export function withNamedSides(
  boundary: Case['grid']['boundary'],
  sides: Case['sides'] = {},
): Case['grid']['boundary'] {
  const isNamed = (axis: number): boolean => [0, 1].some((upper) => sides[SIDE_NAMES[2 * axis + upper]]);
  return boundary.map((kind, axis) => (kind === 'periodic' && isNamed(axis) ? 'wall' : kind));
}

function slidingVelocity(definition: Case, name: SideName): number[] {
  const { velocity } = keysOf(definition, name);
  if (!velocity) return definition.wallVelocity?.[name] ?? definition.grid.cells.map(() => 0);
  const formulas = formulasOf(definition, `sides.${name}.`, { velocity });
  const isConstant = dependencies(expressionsOf(formulas), formulas.definitions).freeVariables.size === 0;
  if (!isConstant || expressionsOf(formulas).length < velocity.length)
    throw new InputError(
      `sides.${name}.velocity must be the same everywhere and always. For a profile, make the side an inflow`,
    );
  return sample({ cells: [1], lower: [0], upper: [1] }, formulas, 0).map(([value]) => value);
}

function openingOf(definition: Case, name: SideName, kind: Opening['kind']): Opening {
  const keys = keysOf(definition, name);
  const motionForm = keys.momentum ? 'momentum' : 'velocity';
  const densityForm =
    DENSITY_FORMS.find((form) => keys[form] !== undefined) ?? (kind === 'outflow' ? 'pressureDeviation' : undefined);
  const entering = Object.keys(definition.tracers ?? {}).map((tracer) => [
    `tracers.${tracer}`,
    keys.tracers && Object.hasOwn(keys.tracers, tracer) ? keys.tracers[tracer] : 0,
  ]);
  const formulas = formulasOf(definition, `sides.${name}.`, {
    [motionForm]: keys[motionForm] ?? definition.grid.cells.map(() => 0),
    [densityForm ?? 'densityDeviation']: (densityForm && keys[densityForm]) ?? 0,
    ...Object.fromEntries(entering),
  });
  const array = formulas.components.find(({ given }) => ArrayBuffer.isView(given));
  if (array) throw new InputError(`${array.place} must be a number, an expression or a function`);
  return { kind, formulas, motionForm, densityForm, absorbs: keys.absorb ?? false };
}

export function sidesOf(definition: Case): SidePair[] {
  const { grid } = definition;
  return spacing(grid).map((width, axis) => {
    const side = (name: SideName): Side => {
      const { type } = keysOf(definition, name);
      return isOpen(type)
        ? openSide(openingOf(definition, name, type), grid.cells.length)
        : SIDE_KINDS[type].make({ axis, width, motion: slidingVelocity(definition, name) });
    };
    return [side(SIDE_NAMES[2 * axis]), side(SIDE_NAMES[2 * axis + 1])];
  });
}

function checkKeys(definition: Case, name: SideName): void {
  const { type, ...keys } = keysOf(definition, name);
  const allowed = isOpen(type) ? KEYS[type] : SIDE_KINDS[type].grips ? ['velocity'] : [];
  for (const [key, value] of Object.entries(keys)) {
    const advice = allowed.length > 0 ? `it takes ${allowed.join(', ')}` : 'it takes no other key';
    refuseIf(
      value !== undefined && !allowed.includes(key),
      `sides.${name}.${key} does not apply to the type ${type}; ${advice}`,
    );
  }
  checkForms(`sides.${name}`, keys, definition.grid.cells.length);
  refuseIf(
    type === 'periodic',
    `sides.${name}: only a whole axis can be periodic. Name neither of its sides, and use grid.boundary`,
  );
  refuseIf(
    type === 'inflow' && !keys.velocity && !keys.momentum,
    `sides.${name} is an inflow, and needs a velocity or a momentum`,
  );
  refuseIf(
    keys.velocity && definition.wallVelocity?.[name],
    `sides.${name}.velocity and wallVelocity.${name} are both given; give only one`,
  );
  const tracers = Object.keys(definition.tracers ?? {});
  for (const tracer of Object.keys(keys.tracers ?? {})) {
    const advice =
      tracers.length > 0 ? suggest(tracer, tracers) : `give its initial value, as in "tracers: { ${tracer}: 0 }"`;
    refuseIf(
      !tracers.includes(tracer),
      `sides.${name}.tracers has "${tracer}", which is not among the case's tracers; ${advice}`,
    );
  }
}

export function checkSides(definition: Case): void {
  const { grid, viscosity, sides = {}, wallVelocity = {} } = definition;
  SIDE_NAMES.forEach((name, i) => {
    const axis = Math.floor(i / 2);
    refuseIf(sides[name] && axis >= grid.cells.length, `sides.${name}: the grid has no ${name[0]} axis`);
    if (sides[name]) checkKeys(definition, name);
    const { type, velocity } = axis < grid.cells.length ? keysOf(definition, name) : ({} as Partial<SideKeys>);
    const grips = type !== undefined && !isOpen(type) && SIDE_KINDS[type].grips;
    refuseIf(wallVelocity[name] && !grips, `wallVelocity.${name} needs a no-slip boundary along ${name[0]}`);
    if (!grips) return;
    refuseIf(
      !viscosity,
      `${sides[name] ? `sides.${name}` : `grid.boundary[${axis}]`} is ${type}, which needs a viscosity; a wall that the fluid slips along is "wall"`,
    );
    refuseIf(grid.cells[axis] < 2, `grid.cells[${axis}] must be at least 2 between ${type} walls`);
    refuseIf(
      slidingVelocity(definition, name)[axis] !== 0,
      `${velocity ? `sides.${name}.velocity` : `wallVelocity.${name}`}[${axis}] must be 0: a wall can only slide along itself`,
    );
  });
}

/** The sides of a model in the terms of its case, with the extremes of what the open ones are given up to `end`. Throws if that cannot be met. */
export function withExtremes(model: Model, end: number): SidePair[] {
  const sides = model.sides.map((pair): SidePair => [...pair]);
  if (openSides(model).length === 0) return sides;
  const given = new GivenSides(model);
  const times = new Set(given.sides.flatMap((side) => tellingTimes(faceGrid(model, side), side.opening.formulas, end)));
  const samples = [...times].sort((a, b) => a - b).map((time) => given.at(time));
  given.sides.forEach(({ name, axis, upper, opening, cells }, i) => {
    const open = [...cells.keys()].filter((face) => !model.solids?.owner[cells[face]]);
    refuseIf(open.length === 0, `A body blocks the channel: it covers all of sides.${name}`);
    const rangeOf = (pick: (values: SideValues) => Float64Array): Extent =>
      joinExtents(samples.map((sample) => extent(Float64Array.from(open, (face) => pick(sample[i])[face]))));
    const sigmaRange = rangeOf(({ sigma }) => sigma);
    const thinnest = opening.motionForm === 'momentum' ? inertia(model.gas, Math.min(0, sigmaRange.lowest)) : 1;
    const motion = model.grid.cells.map(
      (_, c) => Math.max(...Object.values(rangeOf((values) => values.motion[c])).map(Math.abs)) / thinnest,
    );
    const tracerRanges =
      opening.kind === 'inflow' ? model.tracers.map((_, t) => rangeOf(({ tracers }) => tracers[t])) : undefined;
    sides[axis][upper] = { ...sides[axis][upper], motion, opening: { ...opening, sigmaRange, tracerRanges } };
  });
  return sides;
}
