import { greatestIndex, maxIndex, sum } from 'd3-array';
import type { Case } from '../case/schema';
import { largestFinite } from '../common/field';
import { DEFAULT_ARRIVAL_DEPTH } from '../model/flood-marks';
import type { Fields } from '../model/fields';
import { cellVolume } from '../model/grid';
import { weighed } from '../model/means';
import type { Model } from '../model/model';

/** In a flume or in pure numbers all the water may be as thin as that, so without rain a film is at most this share of the deepest. */
export const FILM_SHARE = 0.01;

/** Water that is no deeper than this only wets the ground. It is not drawn, and its speed tells nothing. */
export function filmDepth({ arrivalDepth, rain }: Case, { depth, maxDepth = depth }: Fields): number {
  return (
    arrivalDepth ??
    (rain ? DEFAULT_ARRIVAL_DEPTH : Math.min(DEFAULT_ARRIVAL_DEPTH, FILM_SHARE * largestFinite(maxDepth!)))
  );
}

/** Whether there is a shore that can move: ground that is dry, or that the water has reached during the run. */
export function isFlood(definition: Case, fields: Fields): boolean {
  const { depth, solid, arrivalTime } = fields;
  const film = fields.depth && filmDepth(definition, fields);
  return depth?.some((value, cell) => !solid?.[cell] && (value <= film! || (arrivalTime?.[cell] ?? 0) > 0)) ?? false;
}

/** |u|/√(gh), outside the films. */
export function largestFroude({ water }: Model, { depth, velocity }: Fields, film: number): number {
  const squaredSpeed = (cell: number): number => sum(velocity, (component) => component[cell] ** 2);
  const squares = depth!.map((value, cell) => (value > film ? squaredSpeed(cell) / (water!.gravity * value) : 0));
  return Math.sqrt(largestFinite(squares));
}

/** Over the whole run. */
export interface FloodExtent {
  /** Of the ground that started dry and that the water has reached. In one dimension it is a length. */
  area: number;
  /** The greatest on that ground. */
  maxDepth: number;
  maxSpeed: number;
  /** Whether it was still gaining ground at the end, so that a longer run would flood more. */
  isSpreading: boolean;
}

/** A flood is spreading if it took more than this share of its area in that last share of the run. */
const SPREADING = { area: 0.01, time: 0.05 };

export function floodExtent({ grid }: Model, fields: Fields): FloodExtent {
  const { arrivalTime, maxDepth, maxSpeed, fluidFraction } = fields;
  const flooded = (field: Float64Array): Float64Array => field.filter((_, cell) => arrivalTime![cell] > 0);
  const arrivals = flooded(arrivalTime!);
  const areas = flooded(weighed(grid, fluidFraction ?? arrivalTime!.map(() => 1)));
  const latest = areas.filter((_, i) => arrivals[i] > (1 - SPREADING.time) * fields.time);
  return {
    area: cellVolume(grid) * sum(areas),
    maxDepth: largestFinite(flooded(maxDepth!)),
    maxSpeed: largestFinite(flooded(maxSpeed!)),
    isSpreading: sum(latest) > SPREADING.area * sum(areas),
  };
}

/** A gauge that stayed dry has a depth of 0, and nulls. */
export interface GaugePeak {
  peakSurface: number | null;
  peakDepth: number;
  peakTime: number | null;
}

export interface SectionPeak {
  /** The greatest in size, with its sign. */
  peakDischarge: number;
  /** Null if nothing passed. */
  peakTime: number | null;
  /** What passed, less what came back. */
  volume: number;
}

type History = Record<string, Float64Array>;

export function gaugePeak(history: History, name: string): GaugePeak {
  const surfaces = history[`${name}.surface`];
  const depths = history[`${name}.depth`];
  const peak = maxIndex(depths);
  return depths[peak] > 0
    ? { peakSurface: surfaces[peak], peakDepth: depths[peak], peakTime: history.time[peak] }
    : { peakSurface: null, peakDepth: 0, peakTime: null };
}

export function sectionPeak(history: History, name: string): SectionPeak {
  const { time } = history;
  const discharges = history[`${name}.discharge`];
  const peak = greatestIndex(discharges, Math.abs)!;
  return {
    peakDischarge: discharges[peak],
    peakTime: discharges[peak] === 0 ? null : time[peak],
    volume: sum(
      discharges,
      (own, row) => ((own + (discharges[row - 1] ?? own)) / 2) * (time[row] - (time[row - 1] ?? 0)),
    ),
  };
}
