import type { Field } from '../common/field';
import { density, densityDeviation, inertia, pressureDeviation } from './gas';
import type { Fluid } from './terrain';

/** What a solver stores: σ, and one field of q = ρu for each axis. */
export interface State<Values extends Field = Field> {
  sigma: Values;
  momentum: Values[];
  /** The concentrations of the tracers. */
  tracers?: Values[];
}

/** What the staggered scheme carries from step to step, in the layout of src/model/layout.ts. Its `State` follows from this. */
export interface StaggeredState<Values extends Field = Field> {
  /** For each axis, the velocity through the faces. */
  velocity: Values[];
  /** ψ: see src/model/enthalpy.ts. A ghost cell has that on its side. */
  enthalpy: Values;
  /** The mass that the pressure solves have left unaccounted for in each cell, over the finest cell's volume. The next steps take it up. */
  owed: Values;
  /** See src/model/side-memory.ts. */
  sideMemory: Values;
  /** Σ σ times the volume of fluid, in the same unit, for each region that is sealed. */
  masses: Values;
  /** The discharge of each culvert. */
  culverts: Values;
  /** The `SPRING_VECTORS` of each body on springs. */
  springs: Values;
  /** That of each body that moves: see src/model/motion.ts. */
  poses: Values;
}

/** A state with what else a solver carries from step to step. */
export interface WholeState<Values extends Field = Field> extends State<Values> {
  staggered?: StaggeredState<Values>;
  /** The integrals over time that make the averages: see src/model/averages.ts. */
  integrals?: Values[];
  /** Of shallow water: see src/model/flood-marks.ts. */
  marks?: Values[];
}

export function mapState<From extends Field, To extends Field>(
  { sigma, momentum, tracers, staggered, integrals, marks }: WholeState<From>,
  change: (field: From) => To,
): WholeState<To> {
  return {
    sigma: change(sigma),
    momentum: momentum.map(change),
    tracers: tracers?.map(change),
    staggered: staggered && {
      velocity: staggered.velocity.map(change),
      enthalpy: change(staggered.enthalpy),
      owed: change(staggered.owed),
      sideMemory: change(staggered.sideMemory),
      masses: change(staggered.masses),
      culverts: change(staggered.culverts),
      springs: change(staggered.springs),
      poses: change(staggered.poses),
    },
    integrals: integrals?.map(change),
    marks: marks?.map(change),
  };
}

/** A solution at one time, as users get it. Each array has one value a cell, with x varying fastest. */
export interface Fields {
  time: number;
  density: Float64Array;
  /** σ = (ρ − ρ₀)/ε² */
  densityDeviation: Float64Array;
  /** π = (p − ρ₀^γ)/ε² */
  pressureDeviation: Float64Array;
  /** One array an axis. */
  velocity: Float64Array[];
  /** On a stretched grid, for each axis: where its cells begin, and where the last one ends. */
  edges?: Float64Array[];
  /** The concentration of each tracer, by name. */
  tracers: Record<string, Float64Array>;
  /** If the case has bodies, or land that never floods: 1 in the cells whose centres are in them, where the velocity is 0, and 0 elsewhere. */
  solid?: Float64Array;
  /** The share of each cell that is fluid, by which to weigh sums. Where it is 0, so are the deviations and the tracers. */
  fluidFraction?: Float64Array;
  /** In shallow water: its depth, and the heights of its surface and of the bed. On dry ground the depth is 0. */
  depth?: Float64Array;
  surface?: Float64Array;
  bed?: Float64Array;
  /** The greatest so far, over every step. The hazard is depth times speed. Where water never came, `maxSurface` is NaN. */
  maxDepth?: Float64Array;
  maxSpeed?: Float64Array;
  maxSurface?: Float64Array;
  maxHazard?: Float64Array;
  /** When the depth first reached the case's `arrivalDepth`, or NaN. */
  arrivalTime?: Float64Array;
  /** The water at the start and now, and what has come in and gone out by the sides, the rain and the springs. */
  volume?: Record<'initial' | 'final' | 'in' | 'out', number>;
  /** The averages over time, once the run has passed `average.from`. */
  mean?: Omit<Fields, 'mean'>;
}

/** The arrays of a result, beside its tracers. */
export const FLOW_FIELDS = ['density', 'densityDeviation', 'pressureDeviation', 'velocity'] as const;

/** Those that bodies and land add. */
export const SOLID_FIELDS = ['solid', 'fluidFraction'] as const;

/** Those that shallow water adds. */
export const WATER_FIELDS = ['depth', 'surface', 'bed'] as const;

/** Those that it keeps over the whole run. */
export const FLOOD_FIELDS = ['maxDepth', 'maxSpeed', 'maxSurface', 'maxHazard', 'arrivalTime'] as const;

/** The two ways to say how much water there is. */
export const WATER_FORMS = ['surface', 'depth'] as const;

export const DENSITY_FORMS = ['density', 'densityDeviation', 'pressureDeviation'] as const;
export type DensityForm = (typeof DENSITY_FORMS)[number];

/** Two formulas for the same number may differ by this share of it. */
export const ROUNDING = 2 ** -49;

/** σ from values in one of those forms. */
export function sigmaFrom({ gas, rest }: Fluid, form: DensityForm, values: Float64Array): Float64Array {
  if (form === 'densityDeviation') return values;
  if (form === 'pressureDeviation') return values.map((pi, cell) => densityDeviation(gas, pi, rest?.[cell]));
  return values.map((rho, cell) => {
    const excess = rho - (rest?.[cell] ?? gas.referenceDensity);
    return Math.abs(excess) <= (rest ? ROUNDING * rho : 0) ? 0 : excess / gas.mach ** 2;
  });
}

/** The three ways to give the density, from σ. */
export function densityFields(
  { gas, rest }: Fluid,
  sigma: Float64Array,
): Pick<Fields, 'density' | 'densityDeviation' | 'pressureDeviation'> {
  const [densities, pressures] = [0, 1].map(() => new Float64Array(sigma.length));
  for (let cell = 0; cell < sigma.length; cell++) {
    densities[cell] = density(gas, sigma[cell], rest?.[cell]);
    pressures[cell] = pressureDeviation(gas, sigma[cell], rest?.[cell]);
  }
  return { density: densities, densityDeviation: sigma, pressureDeviation: pressures };
}

/** A dry cell has no momentum, and so no velocity. */
export function velocityOf({ gas, rest }: Fluid, sigma: Float64Array, momentum: Field[]): Float64Array[] {
  return momentum.map((component) => {
    const velocity = new Float64Array(sigma.length);
    for (let cell = 0; cell < sigma.length; cell++)
      velocity[cell] = component[cell] && component[cell] / inertia(gas, sigma[cell], rest?.[cell]);
    return velocity;
  });
}
