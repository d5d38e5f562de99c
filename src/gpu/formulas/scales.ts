import { extent, offsetOf } from '../../common/field';

/** The GPU keeps a part of a formula as (value − `offset`)/`factor`, which is at most about 1. */
export interface Scale {
  offset: number;
  factor: number;
}

export function scaleOf(values: Float64Array): Scale {
  const { lowest, highest } = extent(values.filter(Number.isFinite));
  const size = Math.max(highest, -lowest);
  if (!(size > 0)) return { offset: 0, factor: 1 };
  const offset = offsetOf({ lowest, highest });
  return { offset, factor: 2 ** Math.ceil(Math.log2(Math.max(highest - offset, offset - lowest))) };
}

export function inScale(values: Float64Array, { offset, factor }: Scale): Float64Array {
  return values.map((value) => (value - offset) / factor);
}
