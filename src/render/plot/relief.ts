import { quantile } from 'd3-array';
import type { Field } from '../../common/field';

/** What a cell is, beside open ground, which is 0. */
export const COVERS = { building: 1, noData: 2 };

/** The ground under a map, cell by cell. */
export interface Relief {
  /** How much light it gets: 1 where it is level. */
  light: Float32Array;
  cover: Uint8Array;
}

export const GROUND_COLOUR = '#d2cbba';
const BUILDING_COLOUR = '#3d2b27';

/** As on maps, the sun stands in the north-west, 45° high. */
const SUN = [-0.5, 0.5, Math.SQRT1_2];

/** Heights are scaled so that a tenth of the slopes are steeper than this. A flood plain would else show nothing. */
const STEEP = { share: 0.9, slope: 0.6 };
const SAMPLE_COUNT = 10_000;

/** The share of the light that comes from the whole sky. Water keeps more of its colour than the ground does. */
const AMBIENT = { ground: 0.45, water: 0.85 };

const HATCH = { period: 12, width: 2 };

/** `heights` are row by row from the south, at these `centres` along each axis. */
export function reliefOf(heights: Field, cover: Uint8Array, centres: Field[]): Relief {
  const columns = centres[0].length;
  const slopeAlong = (axis: number): Float32Array => {
    const step = axis === 0 ? 1 : columns;
    const placeOf = (cell: number): number => centres[axis][axis === 0 ? cell % columns : Math.floor(cell / columns)];
    const beside = (cell: number, other: number): number =>
      other in cover &&
      cover[other] !== COVERS.noData &&
      (axis === 1 || Math.floor(other / columns) === Math.floor(cell / columns))
        ? other
        : cell;
    return new Float32Array(cover).map((kind, cell) => {
      const below = beside(cell, cell - step);
      const above = beside(cell, cell + step);
      const run = placeOf(above) - placeOf(below);
      return kind === COVERS.noData || run === 0 ? 0 : (heights[above] - heights[below]) / run;
    });
  };
  const east = slopeAlong(0);
  const north = slopeAlong(1);
  const slopes = east.map((slope, cell) => Math.hypot(slope, north[cell])).filter((slope) => slope > 0);
  const gap = Math.ceil(slopes.length / SAMPLE_COUNT);
  const steep = quantile(
    slopes.filter((_, i) => i % gap === 0),
    STEEP.share,
  );
  const scale = steep ? STEEP.slope / steep : 0;
  const light = east.map((slope, cell) => {
    const p = scale * slope;
    const q = scale * north[cell];
    return Math.max(0, SUN[2] - SUN[0] * p - SUN[1] * q) / (SUN[2] * Math.hypot(p, q, 1));
  });
  return { light, cover };
}

/** As RGBA bytes. */
function packed(colour: string): number {
  const rgb = parseInt(colour.slice(1), 16);
  return 0xff000000 | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

const [GROUND, BUILDING, BLANK, HATCHING] = [GROUND_COLOUR, BUILDING_COLOUR, '#ffffff', '#b9bfc7'].map(packed);

function lit(colour: number, light: number, ambient: number): number {
  const channel = (shift: number): number =>
    Math.min(255, ((colour >>> shift) & 255) * (ambient + (1 - ambient) * light)) << shift;
  return 0xff000000 | channel(16) | channel(8) | channel(0);
}

/** Of a pixel, as RGBA bytes. `water` is undefined on dry ground. `diagonal` is the sum of the pixel's row and column. */
export function reliefColour(cover: number, light: number, water: number | undefined, diagonal: number): number {
  if (cover === COVERS.building) return BUILDING;
  if (cover === COVERS.noData) return diagonal % HATCH.period < HATCH.width ? HATCHING : BLANK;
  return water === undefined ? lit(GROUND, light, AMBIENT.ground) : lit(water, light, AMBIENT.water);
}
