import { variesInTime, type Formulas } from './formulas';
import type { Program } from '../expression/tree';
import type { Units } from './units';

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

/** How a force depends on the flow: see src/model/laws.ts. */
export interface Law extends Program {
  /** The time at which it changes fastest with the velocity. The bound on the step takes its field from then. */
  surveyTime: number;
}

/** A source of one case. */
export interface Source {
  kind: SourceKind;
  /** For messages: the key of the case that gives it, or the keys, such as "force or manning". */
  place: string;
  /** The coefficient; or the largest sizes of the field, which are unknown until `withStrength` has sampled it. */
  strength: number[];
  /** Its components; or, if it has a `law`, that law's inputs. */
  field?: Formulas;
  law?: Law;
}

export function definitionOf({ kind }: Source): SourceDefinition {
  return SOURCES[kind];
}

export function boundOf(source: Source): SourceBound {
  return definitionOf(source).bound(source.strength);
}

export function isUnsteady({ field }: Source): boolean {
  return field !== undefined && variesInTime(field);
}
