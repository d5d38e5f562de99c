import { extent, joinExtents, type Extent } from '../common/field';
import { GivenSides } from '../mesh/balance';
import { cellWidths } from '../mesh/cell-widths';
import { conveyanceShares, ratingSpeeds, reachesOn } from '../mesh/conveyance';
import { inertia } from '../model/gas';
import { heldValues, holdingWalls } from '../model/held-tracers';
import type { Model } from '../model/model';
import { aperturesOn, faceGrid, openSides, type OpenSide, type PlacedSide, type SideValues } from '../model/openings';
import type { SidePair } from '../model/sides';
import { tellingTimes } from '../model/signals';
import { criticalDepth } from '../model/wetting';
import { liftedFluid } from './lift';
import { refuseIf } from './refusals';

/** Of several samples, over the faces that no solid covers. */
function rangeOn(model: Model, side: PlacedSide, samples: Float64Array[]): Extent {
  const apertures = aperturesOn(model, side);
  return joinExtents(samples.map((values) => extent(values.filter((_, face) => apertures[face] > 0))));
}

const isCovered = (model: Model, side: PlacedSide): boolean => !aperturesOn(model, side).some(Boolean);

/**
 * The speeds that a side of water gives to it, before the flow shows them. Onto dry ground a discharge runs at the speed of its waves.
 * So does the water that a rising tide puts into a cell.
 */
function waterSpeeds(model: Model, side: OpenSide, times: number[], samples: SideValues[]): Float64Array[] {
  const { gas, grid, water } = model;
  const { axis, upper, cells, opening } = side;
  const { rest } = liftedFluid(model);
  const depths = cells.map((cell) => rest?.[cell] ?? gas.referenceDensity);
  const { faces, lowest } = reachesOn(model, side, depths);
  if (opening.rating)
    return ratingSpeeds(
      gas,
      faces,
      opening.rating.map(([height, passed]) => [height - lowest, passed]),
    );
  refuseIf(
    opening.kind === 'inflow' &&
      opening.motionForm === 'velocity' &&
      !opening.namesDensity &&
      faces.every(({ aperture, depth }) => aperture * depth === 0),
    `sides.${side.name} starts dry, so a velocity alone brings no water. Give a discharge, or a depth beside the velocity`,
  );
  return samples.map(({ motion, sigma }, k) => {
    if (opening.kind === 'outflow' && !opening.isFar) {
      const rising = sigma.map(
        (value, face) => k && (gas.mach ** 2 * (value - samples[k - 1].sigma[face])) / (times[k] - times[k - 1]),
      );
      return rising.map((rate) =>
        water!.hasFronts ? Math.cbrt(water!.gravity * Math.abs(rate) * cellWidths(grid, cells[0])[axis]) : 0,
      );
    }
    if (opening.motionForm === 'velocity') return motion[axis];
    const shares =
      opening.isShared &&
      conveyanceShares(gas, faces, (upper ? -1 : 1) * motion[axis][faces.findIndex(({ aperture }) => aperture > 0)]);
    return motion[axis].map((mean, face) => {
      const flux = Math.abs(mean) * (shares ? shares[face] : 1);
      const named = opening.namesDensity ? opening.ground!.rest[face] + gas.mach ** 2 * sigma[face] : 0;
      return flux && flux / Math.min(named > 0 ? named : Infinity, Math.max(depths[face], criticalDepth(gas, flux)));
    });
  });
}

function addOpenExtremes(model: Model, end: number, sides: SidePair[]): void {
  const given = new GivenSides(model);
  const times = new Set(given.sides.flatMap((side) => tellingTimes(faceGrid(model, side), side.opening.formulas, end)));
  const sorted = [...times].sort((a, b) => a - b);
  const samples = sorted.map((time) => given.at(time));
  given.sides.forEach((side, i) => {
    const { name, axis, upper, opening, cells } = side;
    refuseIf(
      isCovered(model, side),
      `${model.water ? 'Ground without data, land that never floods or a body' : 'A body'} blocks the channel: it covers all of sides.${name}${opening.span ? '.between' : ''}`,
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
        : motion[c].map(
            (q, face) =>
              q &&
              q /
                Math.max(
                  model.water ? criticalDepth(model.gas, q) : 0,
                  inertia(model.gas, Math.min(0, sigma[face]), model.rest?.[cells[face]]),
                ),
          );
    const motion = model.grid.cells.map((_, c) => {
      const own = samples.map((sample) => sample[i]);
      const found =
        model.water && c === axis ? waterSpeeds(model, side, sorted, own) : own.map((values) => speeds(values, c));
      return Math.max(...Object.values(rangeOn(model, side, found)).map(Math.abs));
    });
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
