import type { Fields } from '../case/fields';
import { addScaled, difference, divergence, gradient } from '../cpu/operators';
import { stiffness, type Gas } from '../model/gas';
import type { Grid } from '../model/grid';

export type Look = 'signed' | 'shadow' | 'dye';

export interface Context {
  grid: Grid;
  gas: Gas;
  /** The axes of the plane in view. Vorticity is the component normal to it. */
  plane: [number, number];
}

interface Quantity {
  name: string;
  title: string;
  /** How it is coloured: about zero, as a shadow, as dye, or by default from its least to its greatest value. */
  look?: Look;
  /** The fewest dimensions in which it exists. */
  dimensions?: number;
  /** Undefined if a field that it needs is missing, as in an exact solution. */
  of(fields: Partial<Fields>, context: Context): Float64Array | undefined;
}

export function magnitude(vector: Float64Array[]): Float64Array {
  const squares = new Float64Array(vector[0].length);
  for (const component of vector) for (let i = 0; i < squares.length; i++) squares[i] += component[i] ** 2;
  return squares.map(Math.sqrt);
}

function curl(velocity: Float64Array[], { grid, plane: [across, up] }: Context): Float64Array {
  const result = difference(grid, velocity[up], across, false);
  addScaled(result, -1, difference(grid, velocity[across], up, false));
  return result;
}

function velocityComponent(axis: number): Quantity {
  const name = `Velocity u${'₁₂₃'[axis]}`;
  return { name, title: name, look: 'signed', dimensions: axis + 1, of: ({ velocity }) => velocity?.[axis] };
}

/** What can be drawn. shaders/view/plane.wgsl computes the same on the GPU. */
export const QUANTITIES: Record<QuantityName, Quantity> = {
  density: { name: 'Density', title: 'Density ρ', of: ({ density }) => density },
  densityDeviation: {
    name: 'Density deviation',
    title: 'Density deviation (ρ − ρ₀)/ε²',
    look: 'signed',
    of: (fields) => fields.densityDeviation,
  },
  pressure: {
    name: 'Pressure',
    title: 'Pressure (p − p₀)/ε²',
    look: 'signed',
    of: (fields) => fields.pressureDeviation,
  },
  speed: { name: 'Speed', title: 'Speed |u|', of: ({ velocity }) => velocity && magnitude(velocity) },
  localMach: {
    name: 'Local Mach number',
    title: 'Local Mach number |u|/c',
    of: ({ velocity, densityDeviation: sigma }, { gas }) =>
      velocity &&
      sigma &&
      magnitude(velocity).map((speed, i) => (gas.mach * speed) / Math.sqrt(stiffness(gas, sigma[i]))),
  },
  vorticity: {
    name: 'Vorticity',
    title: 'Vorticity',
    look: 'signed',
    dimensions: 2,
    of: ({ velocity }, context) => velocity && curl(velocity, context),
  },
  divergence: {
    name: 'Divergence',
    title: 'Divergence of u',
    look: 'signed',
    of: ({ velocity }, { grid }) => velocity && divergence(grid, velocity),
  },
  schlieren: {
    name: 'Schlieren',
    title: 'Schlieren |∇ρ|/ε²',
    look: 'shadow',
    of: ({ densityDeviation: sigma }, { grid }) => sigma && magnitude(gradient(grid, sigma)),
  },
  u1: velocityComponent(0),
  u2: velocityComponent(1),
  u3: velocityComponent(2),
};

export type QuantityName =
  | 'density'
  | 'densityDeviation'
  | 'pressure'
  | 'speed'
  | 'localMach'
  | 'vorticity'
  | 'divergence'
  | 'schlieren'
  | 'u1'
  | 'u2'
  | 'u3';

export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];

/** One of `QUANTITIES`, or a tracer. */
export type Shown = QuantityName | `tracer:${string}`;

export function tracerOf(shown: Shown): string | undefined {
  return /^tracer:(.*)/.exec(shown)?.[1];
}

export function quantityOf(shown: Shown): Quantity {
  const tracer = tracerOf(shown);
  if (tracer === undefined) return QUANTITIES[shown as QuantityName];
  return {
    name: `Dye: ${tracer}`,
    title: `Concentration of ${tracer}`,
    look: 'dye',
    of: ({ tracers }) => tracers?.[tracer],
  };
}

export function quantitiesFor({ grid, tracers = {} }: { grid: Grid; tracers?: object }): Shown[] {
  const dyes = Object.keys(tracers).map((name): Shown => `tracer:${name}`);
  return [...QUANTITY_NAMES.filter((name) => (QUANTITIES[name].dimensions ?? 1) <= grid.cells.length), ...dyes];
}
