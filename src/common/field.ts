import type { Field } from '../scheme/solver';

export interface Extent {
  lowest: number;
  highest: number;
}

export function extent(field: Field): Extent {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < field.length; i++) {
    lowest = Math.min(lowest, field[i]);
    highest = Math.max(highest, field[i]);
  }
  return { lowest, highest };
}

export function largestMagnitude(field: Field): number {
  const { lowest, highest } = extent(field);
  return Math.max(-lowest, highest);
}
