import { extent, joinExtents, type Extent } from '../common/field';
import { GivenSides } from '../mesh/balance';
import { inertia } from '../model/gas';
import { heldValues, holdingWalls } from '../model/held-tracers';
import type { Model } from '../model/model';
import { aperturesOn, faceGrid, openSides, type PlacedSide, type SideValues } from '../model/openings';
import type { SidePair } from '../model/sides';
import { tellingTimes } from '../model/signals';
import { refuseIf } from './refusals';

/** Of several samples, over the faces that no solid covers. */
function rangeOn(model: Model, side: PlacedSide, samples: Float64Array[]): Extent {
  const apertures = aperturesOn(model, side);
  return joinExtents(samples.map((values) => extent(values.filter((_, face) => apertures[face] > 0))));
}

const isCovered = (model: Model, side: PlacedSide): boolean => !aperturesOn(model, side).some(Boolean);

function addOpenExtremes(model: Model, end: number, sides: SidePair[]): void {
  const given = new GivenSides(model);
  const times = new Set(given.sides.flatMap((side) => tellingTimes(faceGrid(model, side), side.opening.formulas, end)));
  const samples = [...times].sort((a, b) => a - b).map((time) => given.at(time));
  given.sides.forEach((side, i) => {
    const { name, axis, upper, opening, cells } = side;
    refuseIf(
      isCovered(model, side),
      `${model.water ? 'Dry land or a' : 'A'} body blocks the channel: it covers all of sides.${name}`,
    );
    const rangeOf = (pick: (values: SideValues) => Float64Array): Extent =>
      rangeOn(
        model,
        side,
        samples.map((sample) => pick(sample[i])),
      );
    const speeds = ({ motion, sigma }: SideValues, c: number): Float64Array =>
      opening.motionForm === 'velocity'
        ? motion[c]
        : motion[c].map((q, face) => q / inertia(model.gas, Math.min(0, sigma[face]), model.rest?.[cells[face]]));
    const motion = model.grid.cells.map((_, c) =>
      Math.max(...Object.values(rangeOf((values) => speeds(values, c))).map(Math.abs)),
    );
    const tracerRanges = opening.givesTracers.map((gives, t) =>
      gives ? rangeOf(({ tracers }) => tracers[t]) : undefined,
    );
    sides[axis][upper] = {
      ...sides[axis][upper],
      motion,
      opening: { ...opening, sigmaRange: rangeOf(({ sigma }) => sigma), tracerRanges },
    };
  });
}

/** The sides of a model in the terms of its case, with the extremes of what they are given up to `end`. Throws if that cannot be met. */
export function withExtremes(model: Model, end: number): SidePair[] {
  const sides = model.sides.map((pair): SidePair => [...pair]);
  if (openSides(model).length > 0) addOpenExtremes(model, end, sides);
  for (const wall of holdingWalls(model).filter((each) => !isCovered(model, each))) {
    const { axis, upper, holding } = wall;
    const samples = tellingTimes(faceGrid(model, wall), holding.formulas, end).map((time) =>
      heldValues(model, wall, time),
    );
    const ranges = holding.tracers.map((_, i) =>
      rangeOn(
        model,
        wall,
        samples.map((sample) => sample[i]),
      ),
    );
    sides[axis][upper] = { ...sides[axis][upper], holding: { ...holding, ranges } };
  }
  return sides;
}
