import {
  interpolateBlues,
  interpolateCividis,
  interpolateGreys,
  interpolateMagma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
  interpolateYlOrRd,
} from 'd3-scale-chromatic';
import { extent, type Extent, type Field } from '../../common/field';
import type { Look } from '../../model/quantities';
import { shareOf, type Axis } from './axes';

export const COLOUR_STEPS = 256;

function tabulate(colourAt: (share: number) => string): Uint32Array<ArrayBuffer> {
  const channels = (colour: string): number[] =>
    colour.startsWith('#') ? colour.match(/\w\w/g)!.map((hex) => parseInt(hex, 16)) : colour.match(/\d+/g)!.map(Number);
  const bytes = Array.from({ length: COLOUR_STEPS }, (_, i) => [...channels(colourAt(i / (COLOUR_STEPS - 1))), 255]);
  return new Uint32Array(new Uint8Array(bytes.flat()).buffer);
}

/** As RGBA bytes. A look chooses one of the first four. */
export const COLOUR_MAPS = {
  sequential: tabulate(interpolateViridis),
  diverging: tabulate((share) => interpolateRdBu(1 - share)),
  dye: tabulate(interpolateMagma),
  // Darkens quickly, so that weak waves show beside a shock.
  shadow: tabulate((share) => interpolateGreys(Math.expm1(-4 * share) / Math.expm1(-4))),
  cividis: tabulate(interpolateCividis),
  turbo: tabulate(interpolateTurbo),
  // For depth and speed over the ground, from which their palest ends would not stand out.
  water: tabulate((share) => interpolateBlues(0.25 + 0.75 * share)),
  rush: tabulate((share) => interpolateYlOrRd(0.15 + 0.85 * share)),
};

export type ColourMap = keyof typeof COLOUR_MAPS;

/** Of a cell whose value is NaN, as that of a body is: a grey that is in none of the maps of colour. */
export const BODY_GREY = '#78808a';
export const [BODY_COLOUR] = tabulate(() => BODY_GREY);

export interface ColourScale extends Omit<Axis, 'label'> {
  map: ColourMap;
}

/** The colour of a value, as RGBA bytes. The word has a sign, as V8 would allocate for one that is larger. */
export function colouring(scale: ColourScale): (value: number) => number {
  const colours = new Int32Array(COLOUR_MAPS[scale.map].buffer);
  return (value) => {
    const share = shareOf(scale, value);
    return Number.isNaN(share)
      ? BODY_COLOUR | 0
      : colours[Math.round(Math.min(1, Math.max(0, share)) * (COLOUR_STEPS - 1))];
  };
}

/** Of the values that are not NaN. */
export function fluidExtent(values: Field): Extent {
  const whole = extent(values);
  const fluid = Number.isNaN(whole.lowest) ? values.filter((value) => !Number.isNaN(value)) : undefined;
  return !fluid ? whole : fluid.length > 0 ? extent(fluid) : { lowest: 0, highest: 0 };
}

/** Widens a range that has no width, or too little for its ticks to be told apart. */
export function drawable({ lowest, highest }: Extent): Extent {
  const size = Math.max(Math.abs(lowest), Math.abs(highest));
  if (highest - lowest > 1e-5 * size) return { lowest, highest };
  const margin = size === 0 ? 1 : 1e-5 * size;
  return { lowest: lowest - margin, highest: highest + margin };
}

/** A signed field gets a diverging map with zero in the middle, unless its values all lie far to one side of zero. */
export function colourScale({ lowest, highest }: Extent, look?: Look): ColourScale {
  const size = Math.max(-lowest, highest);
  if (look === 'shadow') return { map: 'shadow', lowest: 0, highest: highest || 1 };
  if (look === 'size') return { map: 'sequential', lowest: 0, highest: highest > 0 ? highest : 1 };
  if (look === 'signed' && highest - lowest >= 0.75 * size)
    return { map: 'diverging', ...drawable({ lowest: -size, highest: size }) };
  return { map: look === 'dye' ? look : 'sequential', ...drawable({ lowest, highest }) };
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
export const LINE_COLOURS = ['#1884c7', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
