import type { Field } from '../../common/field';

/** The centres on either side of a place along an axis, and its share of the way from one to the other. */
export interface Between {
  lower: number;
  upper: number;
  share: number;
}

/** The `place` is in cells, of which the axis has `count`. Beyond the outermost centre it counts as on that. */
export function centresRound(place: number, count: number): Between {
  const along = Math.min(count - 1, Math.max(0, place - 0.5));
  return { lower: Math.floor(along), upper: Math.ceil(along), share: along % 1 };
}

/** Linear between the four centres round a place. */
export function interpolated(values: Field, columns: number, { lower, upper, share }: Between, up: Between): number {
  const below = (1 - share) * values[up.lower * columns + lower] + share * values[up.lower * columns + upper];
  const above = (1 - share) * values[up.upper * columns + lower] + share * values[up.upper * columns + upper];
  return (1 - up.share) * below + up.share * above;
}
