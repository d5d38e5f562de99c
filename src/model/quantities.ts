import { parseExpression } from '../expression/parse';
import type { Expression } from '../expression/tree';
import { FLOW_FIELDS } from './fields';
import { AXIS_NAMES, type Grid } from './grid';

/** How a quantity is coloured: about zero, as a shadow, or as dye. By default, from its least to its greatest value. */
export type Look = 'signed' | 'shadow' | 'dye';

/** The two axes of a plane through the domain, in the order across and up. */
export type Plane = [number, number];

/** What formulas may name beside the slopes. `stiffness` is dp/dρ, and `tracer` is the quantity's own tracer. */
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
  /** An expression of `STATE_VARIABLES` and `SLOPES`. A function gives that of a vector's component normal to a plane. */
  formula: string | ((plane: Plane) => string);
  tracer?: string;
}

const SPEED = 'sqrt(u*u + v*v + w*w)';

const slope = (of: number, axis: number): string => `d${'uvw'[of]}_d${AXIS_NAMES[axis]}`;

function velocityComponent(axis: number): Quantity {
  const name = `Velocity u${'₁₂₃'[axis]}`;
  return { name, title: name, look: 'signed', dimensions: axis + 1, formula: 'uvw'[axis] };
}

export const QUANTITIES = {
  density: { name: 'Density', title: 'Density ρ', formula: 'density' },
  densityDeviation: {
    name: 'Density deviation',
    title: 'Density deviation (ρ − ρ₀)/ε²',
    look: 'signed',
    formula: 'densityDeviation',
  },
  pressure: { name: 'Pressure', title: 'Pressure (p − p₀)/ε²', look: 'signed', formula: 'pressureDeviation' },
  speed: { name: 'Speed', title: 'Speed |u|', formula: SPEED },
  localMach: { name: 'Local Mach number', title: 'Local Mach number |u|/c', formula: `mach*${SPEED}/sqrt(stiffness)` },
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

/** Those that exist on a grid, with these tracers. */
export function quantityNames(grid: Grid, tracers: string[] = []): QuantityName[] {
  const names = [...Object.keys(QUANTITIES), ...tracers.map((tracer) => `tracer:${tracer}`)] as QuantityName[];
  return names.filter((name) => (quantityOf(name).dimensions ?? 1) <= grid.cells.length);
}

/** Those that a result file can hold beside `FLOW_FIELDS`: all but the ones that only show such a field. */
export function derivedQuantityNames(grid: Grid): QuantityName[] {
  return quantityNames(grid).filter((name) => !FLOW_FIELDS.some((field) => field === quantityOf(name).formula));
}

export function expressionOf({ name, formula }: Quantity, plane: Plane): Expression {
  const text = typeof formula === 'string' ? formula : formula(plane);
  return parseExpression(text, [...STATE_VARIABLES, ...SLOPES.keys()], `The formula of ${name}`);
}
