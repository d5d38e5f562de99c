import { min, pairs, sum } from 'd3-array';
import type { Gas } from '../model/gas';
import { cellSizes } from '../model/grid';
import type { Model } from '../model/model';
import { aperturesOn, type PlacedSide } from '../model/openings';
import { gravityIn } from '../model/wetting';

/** From above, Newton's method on a convex function needs no more. */
export const LEVEL_ITERATIONS = 12;

/** One face of a side that passes a discharge. Its bed counts from the lowest on the side. */
export interface Reach {
  /** Its open width, over the mean width of the side's faces. */
  aperture: number;
  bed: number;
  depth: number;
  roughness: number;
}

/** Manning's n counts as at least this, so that a side without friction shares by the depth alone. */
export const LEAST_ROUGHNESS = 1e-9;

/** The faces of a side, with these depths beside them and Manning's n on the grid; and the height of their lowest bed over the level. */
export function reachesOn(
  model: Model,
  side: PlacedSide,
  depths: number[],
  roughness?: Float64Array,
): { faces: Reach[]; lowest: number } {
  const { gas, rest, wetting } = model;
  const apertures = aperturesOn(model, side);
  const beds = side.cells.map((cell) => (wetting?.lift?.[cell] ?? 0) - (rest?.[cell] ?? gas.referenceDensity));
  const lowest = min(beds.filter((_, i) => apertures[i] > 0))!;
  const sizes = side.cells.map((cell) => cellSizes(model.grid)?.[cell] ?? 1);
  const usual = sum(sizes) / sizes.length;
  const faces = side.cells.map((cell, i) => ({
    aperture: (apertures[i] * sizes[i]) / usual,
    bed: beds[i] - lowest,
    depth: depths[i],
    roughness: Math.max(LEAST_ROUGHNESS, roughness?.[cell] ?? 0),
  }));
  return { faces, lowest };
}

/** The height of the water along a side. Its deep parts count most, so that rain on the banks does not. */
export function meanLevel(faces: Reach[]): number {
  const weightOf = ({ aperture, depth }: Reach): number => aperture * depth ** 2;
  return sum(faces, (face) => weightOf(face) * (face.bed + face.depth)) / sum(faces, weightOf) || 0;
}

/** The lowest level at which the faces could pass a `total` of momentum: that of critical flow. */
function criticalLevel(gas: Gas, faces: Reach[], total: number): number {
  const wanted = total / Math.sqrt(gravityIn(gas));
  let level = min(faces, ({ aperture, bed }) => bed + (wanted / aperture) ** (2 / 3))!;
  for (let i = 0; i < LEVEL_ITERATIONS; i++) {
    const depthAt = ({ bed }: Reach): number => Math.max(0, level - bed);
    const slope = sum(faces, (face) => 1.5 * face.aperture * Math.sqrt(depthAt(face)));
    level -= (sum(faces, (face) => face.aperture * depthAt(face) ** 1.5) - wanted) / slope;
  }
  return level;
}

/**
 * The momentum of each face over the `mean` of the side. It goes with Manning's conveyance h^(5/3)/n under one level for
 * the whole side: that of the water, or on dry ground the critical one.
 */
export function conveyanceShares(gas: Gas, faces: Reach[], mean: number): number[] {
  const level = Math.max(meanLevel(faces), mean > 0 ? criticalLevel(gas, faces, mean * faces.length) : 0);
  const conveyances = faces.map(({ bed, roughness }) => Math.max(0, level - bed) ** (5 / 3) / roughness);
  const total = sum(faces, ({ aperture }, i) => aperture * conveyances[i]);
  return conveyances.map((own) => (faces.length * own) / total || 0);
}

/** The second column of a rating curve at a value of its first. It is 0 below the curve, and goes on straight above it. */
export function ratedAt(rows: number[][], level: number): number {
  const above = rows.findIndex(([height]) => height > level);
  const [[from, least], [to, most]] = rows.slice(above < 0 ? -2 : Math.max(0, above - 1));
  return Math.max(0, least + ((most - least) * (level - from)) / (to - from));
}

/**
 * For each piece of a rating curve, whose heights count from the lowest bed: the speed dq/dh on each face, where that is more than of
 * critical flow. The water cannot follow such a curve, and swings unless the steps are as short as for that speed.
 */
export function ratingSpeeds(gas: Gas, faces: Reach[], rows: number[][]): Float64Array[] {
  return pairs(rows, ([from, least], [to, most]) => {
    const filled = faces.map((face) => ({ ...face, depth: Math.max(0, to - face.bed) }));
    return Float64Array.from(conveyanceShares(gas, filled, 0), (share, i) => {
      const speed = (share * (most - least)) / (to - from);
      return speed > 1.5 * Math.sqrt(gravityIn(gas) * filled[i].depth) ? speed : 0;
    });
  });
}
