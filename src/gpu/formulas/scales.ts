import { extent } from '../../common/field';

/** The GPU keeps a part of a formula as (value − `offset`)/`factor`, which is at most about 1. */
export interface Scale {
  offset: number;
  factor: number;
}

/** Values that differ by less than this share of their size are measured from their middle, to keep the digits of the differences. */
const NARROW = 1 / 16;

export function scaleOf(values: Float64Array): Scale {
  const { lowest, highest } = extent(values.filter(Number.isFinite));
  const size = Math.max(highest, -lowest);
  if (!(size > 0)) return { offset: 0, factor: 1 };
  const offset = lowest < highest && highest - lowest < NARROW * size ? (lowest + highest) / 2 : 0;
  return { offset, factor: 2 ** Math.ceil(Math.log2(Math.max(highest - offset, offset - lowest))) };
}

export function inScale(values: Float64Array, { offset, factor }: Scale): Float64Array {
  return values.map((value) => (value - offset) / factor);
}
