import type { Model } from '../model/model';
import { lengthUnitOf } from '../model/unit-names';

const HOUR = 3600;

export function withUnit(title: string, unit?: string): string {
  return unit ? `${title} (${unit})` : title;
}

/** How the times of a run up to `end` are shown: those of water on Earth in seconds, or in hours if they are long. */
export function clockOf({ water }: Model, end: number): { unit?: string; read(times: Float64Array): Float64Array } {
  if (lengthUnitOf(water) && end >= 3 * HOUR) return { unit: 'h', read: (times) => times.map((time) => time / HOUR) };
  return { unit: lengthUnitOf(water) && 's', read: (times) => times };
}
