import type { Model } from './model';
import { sampleFaces, sidesWith, type PlacedSide } from './openings';
import type { Holding } from './sides';
import { inTracerUnits } from './units';

export interface HoldingWall extends PlacedSide {
  holding: Holding;
}

export function holdingWalls(model: Model): HoldingWall[] {
  return sidesWith(model, 'holding');
}

/** The values on a wall's faces of each tracer that it holds. They and the time are in the units of the model. */
export function heldValues(model: Model, wall: HoldingWall, time: number): Float64Array[] {
  return sampleFaces(model, wall, wall.holding.formulas, time).map((values, i) =>
    inTracerUnits(model.units, wall.holding.tracers[i], values),
  );
}
