import { InputError } from '../common/errors';
import { suggest } from '../common/suggest';
import { dependencies } from '../expression/tree';
import { expressionsOf, sample, type Formulas } from '../model/formulas';
import { spacing, stretches } from '../model/grid';
import { OPEN_TYPES, openSide, SIDE_KINDS, SIDE_NAMES, type Opening, type Side, type SidePair } from '../model/sides';
import { amountForms, isWater } from './equations';
import { formulasOf } from './formulas';
import { mayHaveTerrain } from './ground';
import { checkForms, MOTION_FORMS, refuseIf } from './refusals';
import type { Case, SideKeys } from './schema';
import { tracersOf } from './tracers';
import { waterOpening } from './water-sides';

type SideName = (typeof SIDE_NAMES)[number];
type SideCase = Pick<Case, 'grid' | 'sides' | 'wallVelocity'>;

type OpenType = (typeof OPEN_TYPES)[number];

const isOpen = (type: SideKeys['type']): type is OpenType => OPEN_TYPES.includes(type as OpenType);

/** The keys that a type of side takes beside `type`. */
function allowedKeys(definition: Case, type: SideKeys['type']): readonly string[] {
  const ofWater = (...keys: string[]): string[] => (isWater(definition) ? [...keys, 'between'] : []);
  if (type === 'inflow') return [...MOTION_FORMS, 'tracers', ...amountForms(definition), ...ofWater('discharge')];
  if (type === 'outflow') return [...amountForms(definition), 'tracers', 'absorb', ...ofWater('free', 'rating')];
  if (type === 'farfield') return ['velocity', ...amountForms(definition), 'tracers'];
  return SIDE_KINDS[type].grips ? ['velocity', 'tracers'] : ['tracers'];
}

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

function sideFormulas(...given: Parameters<typeof formulasOf>): Formulas {
  const formulas = formulasOf(...given);
  const array = formulas.components.find(({ given }) => ArrayBuffer.isView(given));
  if (array) throw new InputError(`${array.place} must be a number, an expression or a function`);
  return formulas;
}

function openingOf(definition: Case, name: SideName, type: OpenType): Opening {
  const keys = keysOf(definition, name);
  const kind = type === 'farfield' ? 'outflow' : type;
  const motionForm = keys.momentum ? 'momentum' : 'velocity';
  const named = amountForms(definition).find((form) => keys[form] !== undefined);
  const form = named ?? (kind === 'outflow' ? 'pressureDeviation' : undefined);
  const densityForm = form === 'surface' || form === 'depth' ? 'density' : form;
  const tracers = Object.keys(definition.tracers ?? {});
  const given = new Map(Object.entries(keys.tracers ?? {}));
  const entering = tracers.map((tracer) => [`tracers.${tracer}`, given.get(tracer) ?? 0]);
  const givesTracers = tracers.map((tracer) => type !== 'outflow' || given.has(tracer));
  const formulas = sideFormulas(definition, `sides.${name}.`, {
    [motionForm]: keys[motionForm] ?? definition.grid.cells.map(() => 0),
    [form ?? 'densityDeviation']: (named && keys[named]) ?? 0,
    ...Object.fromEntries(entering),
  });
  const opening = {
    kind,
    ...(type === 'farfield' && { isFar: true }),
    formulas,
    motionForm,
    densityForm,
    namesDensity: named !== undefined,
    givesTracers,
    absorbs: keys.absorb ?? false,
  } as const;
  return isWater(definition) ? waterOpening(definition, SIDE_NAMES.indexOf(name), keys, opening) : opening;
}

function holdingOf(definition: Case, name: SideName): Pick<Side, 'holding'> {
  const { tracers = {} } = keysOf(definition, name);
  const numbers = Object.keys(tracers).map((tracer) => Object.keys(definition.tracers!).indexOf(tracer));
  return numbers.length > 0
    ? { holding: { tracers: numbers, formulas: sideFormulas(definition, `sides.${name}.tracers.`, tracers) } }
    : {};
}

export function sidesOf(definition: Case): SidePair[] {
  const { grid } = definition;
  return grid.cells.map((_, axis) => {
    const side = (upper: number): Side => {
      const name = SIDE_NAMES[2 * axis + upper];
      const last = upper * (grid.cells[axis] - 1);
      const { type } = keysOf(definition, name);
      const width = spacing(grid)[axis] * stretches(grid, axis)[last];
      return isOpen(type)
        ? openSide(openingOf(definition, name, type), grid.cells.length)
        : {
            ...SIDE_KINDS[type].make({ axis, width, motion: slidingVelocity(definition, name) }),
            ...holdingOf(definition, name),
          };
    };
    return [side(0), side(1)];
  });
}

function checkKeys(definition: Case, name: SideName): void {
  const { type, ...keys } = keysOf(definition, name);
  const allowed = allowedKeys(definition, type);
  for (const [key, value] of Object.entries(keys)) {
    refuseIf(
      value !== undefined && !allowed.includes(key),
      `sides.${name}.${key} does not apply to the type ${type}; it takes ${allowed.join(', ')}`,
    );
  }
  checkForms(`sides.${name}`, keys, definition.grid.cells.length);
  refuseIf(
    type === 'periodic',
    `sides.${name}: only a whole axis can be periodic. Name neither of its sides, and use grid.boundary`,
  );
  refuseIf(
    type === 'inflow' && !keys.velocity && !keys.momentum && keys.discharge === undefined,
    `sides.${name} is an inflow, and needs ${isWater(definition) ? 'a discharge, ' : ''}a velocity or a momentum`,
  );
  refuseIf(
    type === 'farfield' && !keys.velocity,
    `sides.${name} is a farfield, and needs the velocity of its stream, as in { type: farfield, velocity: [${definition.grid.cells.map((_, axis) => Number(axis === 0)).join(', ')}] }. For still fluid give zeros`,
  );
  refuseIf(
    keys.velocity && definition.wallVelocity?.[name],
    `sides.${name}.velocity and wallVelocity.${name} are both given; give only one`,
  );
  refuseIf(
    keys.density !== undefined && mayHaveTerrain(definition),
    `sides.${name}.density: where referenceDensity varies, give pressureDeviation or densityDeviation`,
  );
  const tracers = Object.keys(definition.tracers ?? {});
  for (const tracer of Object.keys(keys.tracers ?? {})) {
    const advice =
      tracers.length > 0 ? suggest(tracer, tracers) : `give its initial value, as in "tracers: { ${tracer}: 0 }"`;
    refuseIf(
      !tracers.includes(tracer),
      `sides.${name}.tracers has "${tracer}", which is not among the case's tracers; ${advice}`,
    );
    refuseIf(
      !isOpen(type) && !new Map(tracersOf(definition)).get(tracer)!.diffusivity,
      `sides.${name}.tracers.${tracer}: a wall can hold only a tracer that diffuses. Write "tracers: { ${tracer}: { initial: …, diffusivity: … } }"`,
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
