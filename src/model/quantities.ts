import { parseExpression } from '../expression/parse';
import type { Expression } from '../expression/tree';
import { FLOW_FIELDS, WATER_FIELDS } from './fields';
import { AXIS_NAMES } from './grid';
import type { Model } from './model';

/** How a quantity is coloured: about zero, upwards from zero, as a shadow, or as dye. By default, from its least to its greatest value. */
export type Look = 'signed' | 'size' | 'shadow' | 'dye';

/** The two axes of a plane through the domain, in the order across and up. */
export type Plane = [number, number];

/** What formulas may name beside the slopes. `stiffness` is dp/dρ, and `tracer` the quantity's own tracer. Only water has a `surface` and a `bed`. */
export const STATE_VARIABLES = [
  'u',
  'v',
  'w',
  'density',
  'densityDeviation',
  'pressureDeviation',
  'stiffness',
  'mach',
  'tracer',
  'surface',
  'bed',
] as const;
export type StateVariable = (typeof STATE_VARIABLES)[number];

/** The central differences that formulas may name, from `du_dx` to `dsigma_dz`. `of` counts u, v, w, σ from 0. */
export const SLOPES = new Map<string, { of: number; axis: number }>(
  ['u', 'v', 'w', 'sigma'].flatMap((name, of) =>
    AXIS_NAMES.map((letter, axis) => [`d${name}_d${letter}`, { of, axis }]),
  ),
);

/** Something that can be drawn, probed and written. Its one formula serves the CPU and the GPU. */
export interface Quantity {
  /** For menus. */
  name: string;
  /** For the head of a picture. */
  title: string;
  look?: Look;
  /** What it is measured as in shallow water. */
  unit?: 'length' | 'speed' | 'rate';
  /** The fewest dimensions in which it exists. */
  dimensions?: number;
  /** If it exists only in a gas, or only in shallow water. */
  only?: 'gas' | 'water';
  /** An expression of `STATE_VARIABLES` and `SLOPES`. A function gives that of a vector's component normal to a plane. */
  formula: string | ((plane: Plane) => string);
  tracer?: string;
}

const SPEED = 'sqrt(u*u + v*v + w*w)';

const LOCAL_MACH = `mach*${SPEED}/sqrt(stiffness)`;

const slope = (of: number, axis: number): string => `d${'uvw'[of]}_d${AXIS_NAMES[axis]}`;

const curl = ([across, up]: Plane): string => `${slope(up, across)} - ${slope(across, up)}`;

/** Half the excess of the square of the rotation over that of the strain. It is positive in the core of a vortex. */
const Q_CRITERION = '-(du_dx^2 + dv_dy^2 + dw_dz^2)/2 - du_dy*dv_dx - du_dz*dw_dx - dv_dz*dw_dy';

function velocityComponent(axis: number): Quantity {
  const name = `Velocity u${'₁₂₃'[axis]}`;
  return { name, title: name, look: 'signed', unit: 'speed', dimensions: axis + 1, formula: 'uvw'[axis] };
}

export const QUANTITIES = {
  surface: { name: 'Surface', title: 'Height of the surface', unit: 'length', only: 'water', formula: 'surface' },
  elevation: {
    name: 'Elevation',
    title: 'Surface over its level at rest',
    look: 'signed',
    unit: 'length',
    only: 'water',
    formula: 'density > 0 ? mach^2*densityDeviation : 0',
  },
  depth: { name: 'Depth', title: 'Depth', unit: 'length', only: 'water', formula: 'density' },
  bed: { name: 'Bed', title: 'Height of the bed', unit: 'length', only: 'water', formula: 'bed' },
  density: { name: 'Density', title: 'Density ρ', only: 'gas', formula: 'density' },
  densityDeviation: {
    name: 'Density deviation',
    title: 'Density deviation (ρ − ρ₀)/ε²',
    look: 'signed',
    only: 'gas',
    formula: 'densityDeviation',
  },
  pressure: {
    name: 'Pressure',
    title: 'Pressure (p − p₀)/ε²',
    look: 'signed',
    only: 'gas',
    formula: 'pressureDeviation',
  },
  speed: { name: 'Speed', title: 'Speed |u|', unit: 'speed', formula: SPEED },
  localMach: { name: 'Local Mach number', title: 'Local Mach number |u|/c', only: 'gas', formula: LOCAL_MACH },
  froude: { name: 'Froude number', title: 'Froude number |u|/√(gh)', only: 'water', formula: LOCAL_MACH },
  vorticity: { name: 'Vorticity', title: 'Vorticity', look: 'signed', unit: 'rate', dimensions: 2, formula: curl },
  vorticityMagnitude: {
    name: 'Vorticity |ω|',
    title: 'Vorticity |ω|',
    look: 'size',
    dimensions: 3,
    formula: `sqrt((${curl([1, 2])})^2 + (${curl([2, 0])})^2 + (${curl([0, 1])})^2)`,
  },
  qCriterion: { name: 'Q criterion', title: 'Q criterion', look: 'size', dimensions: 3, formula: Q_CRITERION },
  divergence: {
    name: 'Divergence',
    title: 'Divergence of u',
    look: 'signed',
    unit: 'rate',
    formula: 'du_dx + dv_dy + dw_dz',
  },
  schlieren: {
    name: 'Schlieren',
    title: 'Schlieren |∇ρ|/ε²',
    look: 'shadow',
    only: 'gas',
    formula: 'sqrt(dsigma_dx^2 + dsigma_dy^2 + dsigma_dz^2)',
  },
  u1: velocityComponent(0),
  u2: velocityComponent(1),
  u3: velocityComponent(2),
} satisfies Record<string, Quantity>;

/** A key of `QUANTITIES`, or a tracer. */
export type QuantityName = keyof typeof QUANTITIES | `tracer:${string}`;

export function quantityOf(name: QuantityName): Quantity {
  const tracer = /^tracer:(.*)/.exec(name)?.[1];
  if (tracer === undefined) return QUANTITIES[name as keyof typeof QUANTITIES];
  const title = tracer === 'dye' ? 'Dye' : `Tracer ${tracer}`;
  return { name: title, title, look: 'dye', formula: 'tracer', tracer };
}

/** By the axis that is normal to a plane. Seen with z upwards, a turn to the left in the plane y is about −y. */
const NORMAL_COMPONENTS = ['ω₁', '−ω₂', 'ω₃'];

/** The name or the title of a quantity, with its component if it has several. */
export function labelOf(name: QuantityName, kind: 'name' | 'title', dimensions: number, normal = 2): string {
  const { [kind]: label, formula } = quantityOf(name);
  return dimensions === 3 && typeof formula === 'function' ? `${label} ${NORMAL_COMPONENTS[normal]}` : label;
}

/** Those that exist in a model. */
export function quantityNames({ grid, tracers, water }: Pick<Model, 'grid' | 'tracers' | 'water'>): QuantityName[] {
  const names = [...Object.keys(QUANTITIES), ...tracers.map((tracer) => `tracer:${tracer}`)] as QuantityName[];
  return names.filter((name) => {
    const { dimensions = 1, only } = quantityOf(name);
    return dimensions <= grid.cells.length && only !== (water ? 'gas' : 'water');
  });
}

/** Those that a result file can hold beside its fields: all but the ones that only show such a field. */
export function derivedQuantityNames(model: Model): QuantityName[] {
  return quantityNames({ ...model, tracers: [] }).filter(
    (name) => ![...FLOW_FIELDS, ...WATER_FIELDS].some((field) => field === quantityOf(name).formula),
  );
}

export function expressionOf({ name, formula }: Quantity, plane: Plane): Expression {
  const text = typeof formula === 'string' ? formula : formula(plane);
  return parseExpression(text, [...STATE_VARIABLES, ...SLOPES.keys()], `The formula of ${name}`);
}
