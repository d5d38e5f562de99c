import type { Extent } from '../common/field';
import type { DensityForm } from './fields';
import type { Formulas } from './formulas';
import type { Gas } from './gas';

/**
 * How a stencil reads beyond a side of the domain: ghost = a · interior + b. The interior cell is the ghost's mirror
 * image in the side, or, where the side wraps, the cell as far inside the opposite side.
 */
export interface GhostRule {
  a: number;
  b: number;
}

/** One side of the domain. This data is all that the solvers know of it. Vectors have one entry an axis. */
export interface Side {
  wraps: boolean;
  /** The velocity that the side gives to the fluid beside it, which bounds the step. */
  motion: number[];
  sigma: GhostRule;
  pressure: GhostRule;
  tracer: GhostRule;
  momentum: GhostRule[];
  velocity: GhostRule[];
  /** The velocity as viscosity sees it. Only viscosity can hold the fluid to a wall, so this rule may differ. */
  viscousVelocity: GhostRule[];
  /** Where fluid passes through the side. */
  opening?: Opening;
  /** Of a wall that holds some of the tracers at given values, which they feel by diffusion. */
  holding?: Holding;
}

export interface Holding {
  /** The numbers of those tracers. */
  tracers: number[];
  /** Over the wall and in time, in the terms of the case: one component for each. */
  formulas: Formulas;
  /** Their ranges over the run, once `withExtremes` has sampled them. */
  ranges?: Extent[];
}

/** What a case gives for an open side. */
export interface Opening {
  /** An inflow gives the velocity of its faces. Those of an outflow are found from the pressure. */
  kind: 'inflow' | 'outflow';
  /** Whether an outflow is a far-field side. Its formulas then give the stream beyond it, which may point inwards. */
  isFar?: boolean;
  /** Over the side and in time, in the terms of the case: one component of the motion an axis, the density, then each tracer. */
  formulas: Formulas;
  motionForm: 'velocity' | 'momentum';
  /** Undefined for an inflow that gives no density: see src/model/side-memory.ts. */
  densityForm?: DensityForm;
  /** Whether the case has a key for that. */
  namesDensity: boolean;
  /** In shallow water that form is the density, and this is the value on each face at which σ = 0: of the depth, or of the surface. */
  datum?: number[];
  /** For each tracer, whether it gives what comes in. An inflow gives all; at an outflow the others come back as they are beside it. */
  givesTracers: boolean[];
  /** Whether an outflow lets sound leave. */
  absorbs: boolean;
  /** The first and the last of the faces that are open, if not all are. The others are a wall. */
  span?: [first: number, last: number];
  /** Whether the momentum of an inflow of water is only the mean over the side, which is shared out: see src/mesh/conveyance.ts. */
  isShared?: boolean;
  /** Rows of the height of the surface, and of the mean momentum that then leaves by such a side. */
  rating?: number[][];
  /** Whether an outflow of water holds nothing. Where the bed `falls` towards it, the water leaves at its own depth. */
  isFree?: boolean;
  /** Of water that may fall dry: for each face, its `Fluid.rest` and its `Water.lift`. */
  ground?: { rest: number[]; lift: number[]; falls: boolean[] };
  /** The range over the run of the given σ, and of each tracer that enters. They are unknown until `withExtremes` has sampled them. */
  sigmaRange?: Extent;
  tracerRanges?: (Extent | undefined)[];
  /** The gas of the case and the solver's origin of σ, where the model is in a solver's terms. */
  origin?: { gas: Gas; sigmaOffset: number };
}

export type SidePair = [lower: Side, upper: Side];

/** Picks one variable's rule from a side, as `(side) => side.momentum[0]` does. */
export type RuleOf = (side: Side) => GhostRule;

/** What a kind of side is told of its place: the axis that it closes, the cells' width along it, and its `wallVelocity`. */
interface Place {
  axis: number;
  width: number;
  motion: number[];
}

export const EVEN: GhostRule = { a: 1, b: 0 };

/** The value on the side, halfway between the interior cell and its ghost, is held at `value`. */
export function heldAt(value: number): GhostRule {
  return { a: -1, b: 2 * value };
}

/** A mirror: the normal component of a vector changes sign in it, and all else is even. */
function wall({ axis, motion }: Place): Side {
  const vector = motion.map((_, component) => (component === axis ? heldAt(0) : EVEN));
  const scalars = { sigma: EVEN, pressure: EVEN, tracer: EVEN };
  return { wraps: false, motion, ...scalars, momentum: vector, velocity: vector, viscousVelocity: vector };
}

/** The values of `grid.boundary`. A kind that `grips` the fluid needs a viscosity, and may be given a `wallVelocity`. */
export const SIDE_KINDS = {
  // A mirror that turns no component, and reads from the opposite side.
  periodic: { grips: false, make: (place) => ({ ...wall({ ...place, axis: -1 }), wraps: true }) },
  wall: { grips: false, make: wall },
  'no-slip': { grips: true, make: (place) => ({ ...wall(place), viscousVelocity: place.motion.map(heldAt) }) },
} satisfies Record<string, { grips: boolean; make(place: Place): Side }>;

export type SideKind = keyof typeof SIDE_KINDS;

/** The types of side that fluid passes through. */
export const OPEN_TYPES = ['inflow', 'outflow', 'farfield'] as const;

/**
 * What an inflow or an outflow holds comes with each stage: see src/cpu/staggered/sides.ts. An inflow or a far-field side adds twice its
 * velocity to `viscousVelocity`. The other rules serve only for what is shown of a result.
 */
export function openSide(opening: Opening, dimensions: number): Side {
  const vector = (rule: GhostRule): GhostRule[] => new Array<GhostRule>(dimensions).fill(rule);
  const mirror = wall({ axis: -1, width: 0, motion: new Array<number>(dimensions).fill(0) });
  return { ...mirror, viscousVelocity: vector(opening.kind === 'inflow' || opening.isFar ? heldAt(0) : EVEN), opening };
}

export const SIDE_NAMES = ['xLower', 'xUpper', 'yLower', 'yUpper', 'zLower', 'zUpper'] as const;

export function isPeriodic([lower]: SidePair): boolean {
  return lower.wraps;
}

/**
 * The rule for a ghost that lies so many `crossings` of the domain away: 1 just beyond the upper side, −1 beyond the
 * lower. A stencil that is wider than the grid is mirrored in the two sides in turn.
 */
export function ruleAfter(sides: SidePair, crossings: number, ruleOf: RuleOf): GhostRule {
  if (crossings === 0) return EVEN;
  const outer = ruleOf(sides[Number(crossings > 0)]);
  const inner = ruleAfter(sides, Math.sign(crossings) - crossings, ruleOf);
  return { a: outer.a * inner.a, b: outer.a * inner.b + outer.b };
}

/** The cell of a line of `n` cells between two mirrors whose image lies at position `i`. */
export function mirroredCell(n: number, i: number): number {
  const crossings = Math.floor(i / n);
  return crossings % 2 === 0 ? i - crossings * n : (crossings + 1) * n - 1 - i;
}

/** The interior cell from which position `i` of a line of `n` cells takes its value. */
export function interiorCell(sides: SidePair, n: number, i: number): number {
  return isPeriodic(sides) ? i - Math.floor(i / n) * n : mirroredCell(n, i);
}

/** Nothing can vary along a periodic axis of one cell, so such an axis is no dimension of the flow. */
export function isFlat(cells: number, sides: SidePair): boolean {
  return cells === 1 && isPeriodic(sides);
}
