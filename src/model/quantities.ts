import { parseExpression } from '../expression/parse';
import type { Expression } from '../expression/tree';
import { FLOW_FIELDS, WATER_FIELDS } from './fields';
import { AXIS_NAMES } from './grid';
import type { Model } from './model';

/** How a quantity is coloured: about zero, as a shadow, or as dye. By default, from its least to its greatest value. */
export type Look = 'signed' | 'shadow' | 'dye';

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

function velocityComponent(axis: number): Quantity {
  const name = `Velocity u${'₁₂₃'[axis]}`;
  return { name, title: name, look: 'signed', dimensions: axis + 1, formula: 'uvw'[axis] };
}

export const QUANTITIES = {
  surface: { name: 'Surface', title: 'Height of the surface', only: 'water', formula: 'surface' },
  elevation: {
    name: 'Elevation',
    title: 'Surface over its level at rest',
    look: 'signed',
    only: 'water',
    formula: 'mach^2*densityDeviation',
  },
  depth: { name: 'Depth', title: 'Depth', only: 'water', formula: 'density' },
  bed: { name: 'Bed', title: 'Height of the bed', only: 'water', formula: 'bed' },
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
  speed: { name: 'Speed', title: 'Speed |u|', formula: SPEED },
  localMach: { name: 'Local Mach number', title: 'Local Mach number |u|/c', only: 'gas', formula: LOCAL_MACH },
  froude: { name: 'Froude number', title: 'Froude number |u|/√(gh)', only: 'water', formula: LOCAL_MACH },
  vorticity: {
    name: 'Vorticity',
    title: 'Vorticity',
    look: 'signed',
    dimensions: 2,
    formula: ([across, up]) => `${slope(up, across)} - ${slope(across, up)}`,
  },
  divergence: { name: 'Divergence', title: 'Divergence of u', look: 'signed', formula: 'du_dx + dv_dy + dw_dz' },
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
  return { name: `Dye: ${tracer}`, title: `Concentration of ${tracer}`, look: 'dye', formula: 'tracer', tracer };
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
