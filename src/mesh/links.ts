import type { Solids } from '../model/domain';
import { indicesOf } from '../model/layout';

/**
 * How wide the way is from a face of `axis` to the next one `along` any axis: as wide as the narrower of the two, unless
 * a wall lies between them.
 */
export function linkBetween(
  { layout, apertures }: Pick<Solids, 'layout' | 'apertures'>,
  axis: number,
  along: number,
  lower: number,
): number {
  const { below, above } = indicesOf(layout);
  const upper = above[along][lower];
  const isParted = along !== axis && apertures[along][upper] === 0 && apertures[along][below[axis][upper]] === 0;
  return isParted ? 0 : Math.min(apertures[axis][lower], apertures[axis][upper]);
}
