import { median, quantile, range } from 'd3-array';
import type { Extent } from '../../common/field';
import { formatNumber } from '../../common/format';
import { quantityOf, type QuantityName } from '../../model/quantities';
import type { Camera } from '../plot/camera';
import { colourScale, drawable, type ColourScale } from '../plot/colours';

/** How a user wants to see a field in three dimensions. */
export interface VolumeView {
  kind: 'surfaces' | 'volume';
  camera: Camera;
  /** The share of the domain that the surfaces enclose: the cells whose values are the least usual. */
  share: number;
  /** The value on the surfaces, in place of that; or the two between which nothing is drawn. */
  level?: number | Extent;
}

export const USUAL_SHARE = 0.04;

/** What is drawn of a field: the values outside a band, as surfaces round them or as glowing fog. */
export interface Contents {
  /** An end is infinite if nothing is drawn beyond it. */
  clear: Extent;
  /** The colours of the fog, which is thickest at their ends. */
  scale: ColourScale;
}

/** What the choice of colours needs to know of a field. The samples are those of `sampledCells`, and NaN in bodies. */
export interface Spread {
  range: Extent;
  samples: ArrayLike<number>;
}

export const SAMPLE_COUNT = 4096;

/** Fog is faint at its edge, so it takes this many times the share of the surfaces. */
const FOG_SHARE = 4;

/** The colours leave out this share of the values at each end, as a thin layer on a body has far greater ones than its wake. */
const OUTLIERS = 0.002;

/** Evenly spread, in steps of the golden ratio, which fall into step with no grid. */
export function sampledCells(cells: number): number[] {
  return cells <= SAMPLE_COUNT
    ? range(cells)
    : range(SAMPLE_COUNT).map((i) => Math.floor(((i * 0.6180339887498949) % 1) * cells));
}

function bandOf(name: QuantityName, { range: whole, samples }: Spread, { kind, share, level }: VolumeView): Contents {
  const { look } = quantityOf(name);
  const values = Array.from(samples).filter((value) => !Number.isNaN(value));
  const [lowest = 0, highest = 0] = [OUTLIERS, 1 - OUTLIERS].map((part) => quantile(values, part));
  const scale = colourScale(highest > lowest ? { lowest, highest } : whole, look);
  const isSigned = scale.map === 'diverging';
  const isSize = look === 'size' || look === 'shadow';
  const usual = isSigned || isSize ? 0 : (median(values) ?? 0);
  if (typeof level === 'object') return { clear: level, scale };
  if (level !== undefined) {
    const isUpper = isSize || level >= usual;
    const clear = isSigned
      ? { lowest: -Math.abs(level), highest: Math.abs(level) }
      : { lowest: isUpper ? -Infinity : level, highest: isUpper ? level : Infinity };
    return { clear, scale };
  }

  const departure = (value: number): number => (isSize ? Math.max(0, value) : Math.abs(value - usual));
  const farthest = Math.max(departure(whole.lowest), departure(whole.highest));
  const wanted = quantile(values, 1 - Math.min(0.9, share * (kind === 'volume' ? FOG_SHARE : 1)), departure) ?? 0;
  // Where few cells stand out at all, as round a small body, the surfaces take half of those.
  const notable = values.map(departure).filter((size) => size > 1e-3 * farthest);
  const found = wanted > 1e-3 * farthest ? wanted : (median(notable) ?? farthest);
  // A field of two values has its surface half way between them.
  const reach = found < 0.999 * farthest ? found : farthest / 2;
  return {
    clear: {
      lowest: !isSize && whole.lowest < usual - reach ? usual - reach : -Infinity,
      highest: whole.highest > usual + reach ? usual + reach : Infinity,
    },
    scale,
  };
}

/** Fog above a level alone takes the whole map of colours for what is seen of it. */
export function contentsOf(name: QuantityName, spread: Spread, view: VolumeView): Contents {
  const { clear, scale } = bandOf(name, spread, view);
  const isAbove =
    clear.lowest === -Infinity &&
    scale.map !== 'diverging' &&
    clear.highest > scale.lowest &&
    clear.highest < scale.highest;
  return {
    clear,
    scale: isAbove ? { ...scale, ...drawable({ lowest: clear.highest, highest: scale.highest }) } : scale,
  };
}

/** Such as "Speed = 0.6 (blue), 1.2 (orange)". */
export function describeSurfaces(title: string, { lowest, highest }: Extent): string {
  const levels = [lowest, highest].filter(Number.isFinite).map((level) => formatNumber(level, 3).replace(/^-/, '−'));
  if (levels.length === 0) return `${title}: no surface`;
  return `${title} = ${levels.length === 1 ? levels[0] : `${levels[0]} (blue), ${levels[1]} (orange)`}`;
}
