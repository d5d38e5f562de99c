/** One value for each cell of a grid, in a flat array in which x varies fastest. */
export type Field = Float32Array | Float64Array;

export interface Extent {
  lowest: number;
  highest: number;
}

export function extent(field: Field): Extent {
  let lowest = Infinity;
  let highest = -Infinity;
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

/** The largest magnitude among the values that are finite, or 0. */
export function largestFinite(field: Field): number {
  let largest = 0;
  for (let i = 0; i < field.length; i++) if (Number.isFinite(field[i])) largest = Math.max(largest, Math.abs(field[i]));
  return largest;
}

/** The cells that have a mark other than 0. */
export function marked(marks: Uint8Array): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < marks.length; cell++) if (marks[cell]) cells.push(cell);
  return cells;
}

/** `target` += `weight` · `field` */
export function addScaled(target: Float64Array, weight: number, field: Float64Array): void {
  if (weight === 0) return;
  for (let i = 0; i < target.length; i++) target[i] += weight * field[i];
}

export function dot(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

/** The mean over the cells of the sum of the squares of some fields. */
export function meanSquare(...fields: Float64Array[]): number {
  return fields.reduce((sum, field) => sum + dot(field, field), 0) / fields[0].length;
}

/** The length of a vector in each cell. */
export function magnitude(vector: Float64Array[]): Float64Array {
  const squares = new Float64Array(vector[0].length);
  for (const component of vector) for (let i = 0; i < squares.length; i++) squares[i] += component[i] ** 2;
  return squares.map(Math.sqrt);
}

/** Exact for a uniform field, whose deviation must not be rounding over ε². */
export function meanOf(field: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < field.length; cell++) sum += field[cell] - field[0];
  return field[0] + sum / field.length;
}

export function joinExtents(extents: Extent[]): Extent {
  return extent(Float64Array.from(extents.flatMap(({ lowest, highest }) => [lowest, highest])));
}

/** Values that differ by less than this share of their size are narrow. */
const NARROW = 1 / 16;

/** What to measure values from, so that f32 keeps the digits of their differences: the middle of a narrow range, else 0. */
export function offsetOf({ lowest, highest }: Extent): number {
  return lowest < highest && highest - lowest < NARROW * Math.max(highest, -lowest) ? (lowest + highest) / 2 : 0;
}

/** The smaller of two numbers in size, or 0 if their signs differ. */
export function minmod(a: number, b: number): number {
  return median(a, b, 0);
}

export function median(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

export function concatenated(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}
