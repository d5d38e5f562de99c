import { fsum } from 'd3-array';
import type { Field } from '../common/field';
import type { FLOOD_FIELDS, Fields } from '../model/fields';
import { MARKS } from '../model/flood-marks';
import { cellVolume } from '../model/grid';
import { weighed } from '../model/means';
import type { Model } from '../model/model';
import { momentumUnit, timeUnit, type Units } from '../model/units';

/** What a solver's marks tell, in the terms of the case. `depth` is that of now. */
export function floodFields(
  { grid, solids, water, arrivalDepth }: Model,
  units: Units,
  marks: Field[],
  depth: Float64Array,
): Pick<Fields, (typeof FLOOD_FIELDS)[number] | 'volume'> {
  const area = cellVolume(grid);
  const inUnit = (field: number, unit: number): Float64Array =>
    new Float64Array(marks[field]).map((value) => value * unit);
  const volumeOf = (depths: Float64Array): number =>
    area * fsum(weighed(grid, depths), (own, cell) => own * (solids?.fraction[cell] ?? 1));
  const exchanged = (field: number): number => area * units.density * (fsum(marks[field]) + fsum(marks[field + 1]));
  // The device has rounded its depths.
  const maxDepth = inUnit(MARKS.maxDepth, units.density).map((most, cell) => Math.max(most, depth[cell]));
  return {
    maxDepth,
    maxSpeed: inUnit(MARKS.maxSpeed, units.speed),
    maxSurface: maxDepth.map((most, cell) => (most > 0 ? water!.bed[cell] + most : NaN)),
    maxHazard: inUnit(MARKS.maxHazard, momentumUnit(units)),
    arrivalTime: maxDepth.map((most, cell) =>
      Math.fround(most) >= Math.fround(arrivalDepth!)
        ? (marks[MARKS.waited][cell] + marks[MARKS.waited + 1][cell]) * timeUnit(units)
        : NaN,
    ),
    volume: {
      initial: volumeOf(inUnit(MARKS.initialDepth, units.density)),
      final: volumeOf(depth),
      in: exchanged(MARKS.in),
      out: exchanged(MARKS.out),
    },
  };
}
