import { dependencies } from '../expression/tree';
import { expressionsOf } from './formulas';
import { AXIS_NAMES, coordinates, placeAt, type Grid } from './grid';
import type { Model } from './model';
import type { OpenSide, PlacedSide } from './openings';
import type { Opening, SidePair } from './sides';

/** How a far-field side lies among the others. That decides where it holds the pressure, and where the normal velocity. */
export interface Surroundings {
  /**
   * Whether it is one of a pair that a stream can pass between, on its way out by another side. Such a pair must hold the normal
   * velocity: as the edges of an open jet it would take 8% off the lift of a wing that is 20 chords away.
   */
  isFlank: boolean;
  /** Whether no other axis has an open side, so that waves cannot spread and stay as strong as they are. */
  endsDuct: boolean;
}

export function hasFarSide({ sides }: Pick<Model, 'sides'>): boolean {
  return sides.flat().some(({ opening }) => opening?.isFar);
}

export function surroundingsOf({ sides }: Model, { axis }: Pick<PlacedSide, 'axis'>): Surroundings {
  const others = sides.filter((_, other) => other !== axis);
  const isPassage = (pair: SidePair): boolean =>
    pair.every(({ opening }) => opening) && pair.some(({ opening }) => opening!.kind === 'outflow');
  return {
    isFlank: sides[axis].every(({ opening }) => opening?.isFar) && others.some(isPassage),
    endsDuct: !others.flat().some(({ opening }) => opening),
  };
}

/** The names of the coordinates and of time on which the stream of a side may depend. */
export function streamDependsOn({ formulas }: Opening, dimensions: number): string[] {
  const names = [...AXIS_NAMES.slice(0, dimensions), 't'];
  const components = formulas.components.slice(0, dimensions);
  if (components.some(({ given }) => typeof given === 'function')) return names;
  const { freeVariables } = dependencies(expressionsOf({ ...formulas, components }), formulas.definitions);
  return names.filter((name) => freeVariables.has(name));
}

/** The centre of each face of a side. */
export function faceCentres(grid: Grid, { axis, upper, cells }: PlacedSide): number[][] {
  return cells.map((cell) =>
    coordinates(grid, cell).map((i, along) => placeAt(grid, along, i + (along === axis ? upper : 0.5))),
  );
}

/**
 * A stream that speeds up as a whole is driven by a slope of ψ. For each face, how much ψ it has for a unit of acceleration
 * along each axis, over that in the middle of the domain. Of a stream that varies in space nothing is known, so that has 0.
 */
export function headsOn({ grid, sides }: Model, side: OpenSide): number[][] {
  const isEven = side.opening.isFar && streamDependsOn(side.opening, sides.length).every((name) => name === 't');
  return faceCentres(grid, side).map((centre) =>
    centre.map((place, axis) =>
      isEven && !sides[axis][0].wraps ? (grid.lower[axis] + grid.upper[axis]) / 2 - place : 0,
    ),
  );
}
