import type { Domain } from './domain';
import { sample, variesInTime, type Formulas } from './formulas';
import { largestSizes } from './signals';
import { stretched, timeUnit, type Units } from './units';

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
 * src/cpu/sources.ts and in shaders/sources/.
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

/** A source of one case. */
export interface Source {
  kind: SourceKind;
  /** The coefficient; or the largest sizes of the field, which are unknown until `withStrength` has sampled it. */
  strength: number[];
  field?: Formulas;
}

export function definitionOf({ kind }: Source): SourceDefinition {
  return SOURCES[kind];
}

export function withStrength(source: Source, domain: Domain, end: number): Source {
  return source.field ? { ...source, strength: largestSizes(domain, source.field, end) } : source;
}

export function boundOf(source: Source): SourceBound {
  return definitionOf(source).bound(source.strength);
}

/** Whether the host must evaluate its field again for every stage. */
export function isUnsteady({ field }: Source): boolean {
  return field !== undefined && variesInTime(field);
}

/** A source's field at the cell centres, with the time and the values in the units of the model. */
export function fieldAt(
  source: Source,
  { grid, solids, units }: Domain & { units: Units },
  time: number,
): Float64Array[] {
  const components = source.field
    ? sample(stretched(grid, units.length), source.field, time * timeUnit(units), solids?.owner)
    : [];
  const unit = definitionOf(source).unit(units);
  for (const values of components) for (let cell = 0; cell < values.length; cell++) values[cell] /= unit;
  return components;
}
