import { variesInTime, type Formulas } from './formulas';
import type { Program } from '../expression/tree';
import type { Domain } from './domain';
import { rescaled, type Units } from './units';

/** What a source does that limits an explicit step. src/scheme/step-control.ts turns each into a bound on Δt. */
export interface SourceBound {
  /** It spreads momentum with this diffusivity. */
  diffusivity?: number;
  /** It changes the velocity by this share of itself in unit time. */
  rate?: number;
  /** It can accelerate fluid at rest by this much along each axis. */
  acceleration?: number[];
}

interface SourceDefinition {
  /** What the case gives for it: one number ≥ 0, or a vector field of space and time, which takes memory. */
  given: 'coefficient' | 'field';
  /** From the coefficient, or from the largest size of each component of the field. */
  bound(strength: number[]): SourceBound;
  /** That of the coefficient or of the field. */
  unit(units: Units): number;
  /** Whether the pressure can hold it, as it holds gravity. Beside a wall it is then weighed as the pressure is. */
  heldByPressure?: boolean;
}

/**
 * The explicit terms of the momentum equation other than advection, by their keys in a case. Each has its term in
 * src/cpu/collocated/sources.ts and in shaders/sources/.
 */
export const SOURCES = {
  /** div(ρν grad u) */
  viscosity: {
    given: 'coefficient',
    bound: ([diffusivity]) => ({ diffusivity }),
    unit: ({ length, speed }) => length * speed,
  },
  /** ρf */
  force: {
    given: 'field',
    bound: (acceleration) => ({ acceleration }),
    unit: ({ length, speed }) => speed ** 2 / length,
    heldByPressure: true,
  },
} satisfies Record<string, SourceDefinition>;

export type SourceKind = keyof typeof SOURCES;
export const SOURCE_KINDS = Object.keys(SOURCES) as SourceKind[];

const depthRate = ({ length, speed, density }: Units): number => (density * speed) / length;

/** Those that only water on the staggered grid has. Each is a scalar, and they bound the step by what they do to the water. */
const WATER_SOURCES = {
  /** n, in a friction that is implicit. */
  manning: {
    given: 'field',
    bound: () => ({}),
    unit: ({ length, speed, density }) => density ** (7 / 6) / (speed * Math.sqrt(length)),
  },
  rain: { given: 'field', bound: () => ({}), unit: depthRate },
  /** A function of time for each spring: the depth that it gives to a whole cell in unit time. */
  springs: { given: 'field', bound: () => ({}), unit: depthRate },
} satisfies Record<string, SourceDefinition>;

/** How a force depends on the flow: see src/model/laws.ts. */
export interface Law extends Program {
  /** The time at which it changes fastest with the velocity. The bound on the step takes its field from then. */
  surveyTime: number;
}

/** A source of one case. */
export interface Source {
  kind: SourceKind | keyof typeof WATER_SOURCES;
  /** For messages: the key of the case that gives it, or the keys, such as "force or manning". */
  place: string;
  /** The coefficient; or the largest sizes of the field, which are unknown until `withStrength` has sampled it. */
  strength: number[];
  /** Its components; or, if it has a `law`, that law's inputs. */
  field?: Formulas;
  law?: Law;
}

export function definitionOf({ kind }: Source): SourceDefinition {
  return { ...SOURCES, ...WATER_SOURCES }[kind];
}

export function isOfWater({ kind }: Source): boolean {
  return kind in WATER_SOURCES;
}

/** Where a source's field is evaluated, in the units of the case: in the cells, but for springs, which need no place. */
export function placeOf({ kind }: Source, { grid, solids, units }: Domain & { units: Units }): Omit<Domain, 'sides'> {
  const whole = rescaled(grid, units.length);
  return kind === 'springs' ? { grid: { ...whole, cells: grid.cells.map(() => 1) } } : { grid: whole, solids };
}

export function componentCount({ field, law }: Source): number {
  return (law?.trees ?? field?.components ?? []).length;
}

export function boundOf(source: Source): SourceBound {
  return definitionOf(source).bound(source.strength);
}

export function isUnsteady({ field }: Source): boolean {
  return field !== undefined && variesInTime(field);
}

/** Whether its field must be evaluated for each stage. */
export function changes(source: Source): boolean {
  return source.law !== undefined || isUnsteady(source);
}
