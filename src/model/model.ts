import { largestFinite } from '../common/field';
import type { Mover } from './bodies';
import type { Domain } from './domain';
import type { Equations } from './equations';
import { spacing } from './grid';
import { isFlat } from './sides';
import type { Source } from './sources';
import type { Fluid, Water } from './terrain';
import type { Units } from './units';
import type { Wetting } from './wetting';

/** What is solved. It is plain data, so that it can be sent to a page or a worker. */
export interface Model extends Domain, Fluid {
  /** The names of the bodies. Land that never floods is a solid that comes after them, and has no name. */
  bodies: string[];
  /** Those of them that move, once they have been placed. */
  movers: Mover[];
  equations: Equations;
  /** If the case is in the terms of shallow water. */
  water?: Water;
  /** In shallow water: the depth at which it counts as having arrived. */
  arrivalDepth?: number;
  wetting?: Wetting;
  sources: Source[];
  /** Whether it has an eddy viscosity. */
  isTurbulent: boolean;
  /** The names of the passive scalars. */
  tracers: string[];
  /** One for each. */
  diffusivities: number[];
  probes: Probe[];
  /** The time from which the fields are averaged. */
  averageFrom?: number;
  /** Those of all the numbers here, but for the formulas of sources, which keep the units of the case. */
  units: Units;
}

/** A point at which the flow is recorded in every step. */
export interface Probe {
  name: string;
  position: number[];
}

/** Whether it has land, or bodies, which may not have been placed yet. */
export function hasSolids({ bodies, solids }: Model): boolean {
  return bodies.length > 0 || solids !== undefined;
}

/** Whether the fluid fills a box that it cannot leave: with no solid, no terrain and no open side. */
export function isPlainBox(model: Model): boolean {
  return !hasSolids(model) && !model.rest && !model.sides.flat().some(({ opening }) => opening);
}

export function viscosityOf({ sources }: Model): number {
  return sources.find(({ kind }) => kind === 'viscosity')?.strength[0] ?? 0;
}

/** Whether water comes into the cells, or leaves them, otherwise than by their faces. */
export function hasSupplies({ wetting, sources }: Model): boolean {
  return Boolean(wetting?.culverts.length) || sources.some(({ kind }) => kind === 'rain' || kind === 'springs');
}

/** The velocities that the sides and the bodies give to the fluid, by the largest size of each component. */
export function imposedSpeeds({ sides, solids, movers }: Model): number[][] {
  const sliding = sides.map(() => (solids ? largestFinite(solids.walls.sliding) : 0));
  return [...sides.flat().map(({ motion }) => motion), sliding, ...movers.map(({ speeds }) => speeds)];
}

/** Δx along each axis, as far as it bounds a step: it is infinite along a flat axis. */
export function resolvedWidths({ grid, sides }: Pick<Model, 'grid' | 'sides'>): number[] {
  return spacing(grid).map((width, axis) => (isFlat(grid.cells[axis], sides[axis]) ? Infinity : width));
}

/** The axes that are not flat, but at least 1. */
export function flowDimensions(domain: Pick<Model, 'grid' | 'sides'>): number {
  return resolvedWidths(domain).filter(Number.isFinite).length || 1;
}
