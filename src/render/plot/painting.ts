import { cellsAmong } from '../../common/edges';
import type { Extent, Field } from '../../common/field';
import { shareOf, type Box, type Pen } from './axes';
import { BODY_COLOUR, colourOf, type ColourScale } from './colours';
import { lightAt, reliefColour, type Relief } from './relief';

export interface Region {
  x: Extent;
  y: Extent;
}

/** Values row by row from the lowest y. They are drawn cell by cell, unless `smooth`. A `relief` shows where they are NaN. */
export interface HostRaster extends Region {
  values: Field;
  columns: number;
  /** Of the columns and of the rows, unless they are even. */
  edges?: Float64Array[];
  smooth?: boolean;
  /** How deep each centre lies in a body, in cells. They give a smooth picture its outlines. */
  depths?: Field;
  relief?: Relief;
}

/** The cells that a pixel covers along an axis, or else the cell that it lies in; and its middle and its width, in cells. */
type Span = Record<'first' | 'end' | 'middle' | 'width', number>;

function cellsUnderPixels(pixels: number, shown: Extent, covered: Extent, cells: number, edges?: Float64Array): Span[] {
  const cellAt = (pixel: number): number => {
    const place = shown.lowest + (pixel / pixels) * (shown.highest - shown.lowest);
    return edges ? cellsAmong(edges, place) : cells * shareOf(covered, place);
  };
  return Array.from({ length: pixels }, (_, pixel) => {
    const from = cellAt(pixel);
    const to = cellAt(pixel + 1);
    const first = Math.min(cells - 1, Math.max(0, to - from >= 1 ? Math.round(from) : Math.floor((from + to) / 2)));
    const end = to - from >= 1 ? Math.min(cells, Math.max(first + 1, Math.round(to))) : first + 1;
    return { first, end, middle: (from + to) / 2, width: to - from };
  });
}

/** Linear between the four centres round a place, which is in cells. It is NaN unless the values that are not have the `least` weight. */
function interpolated(values: Field, columns: number, across: number, up: number, least: number): number {
  const x = Math.min(columns - 1, Math.max(0, across - 0.5));
  const y = Math.min(values.length / columns - 1, Math.max(0, up - 0.5));
  let sum = 0;
  let inFluid = 0;
  for (let corner = 0; corner < 4; corner++) {
    const i = Math.floor(x) + (corner & 1);
    const j = Math.floor(y) + (corner >> 1);
    const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
    if (weight === 0 || Number.isNaN(values[j * columns + i])) continue;
    sum += weight * values[j * columns + i];
    inFluid += weight;
  }
  return inFluid < least ? NaN : sum / inFluid;
}

/** Of RGBA bytes, with this `share` of the second. */
function blended(first: number, second: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round((1 - share) * ((first >>> shift) & 255) + share * ((second >>> shift) & 255)) << shift;
  return 0xff000000 | channel(16) | channel(8) | channel(0);
}

function smoothColour({ values, columns, depths }: HostRaster, scale: ColourScale, across: Span, up: Span): number {
  const colour = colourOf(scale, interpolated(values, columns, across.middle, up.middle, depths ? 0 : 0.5));
  if (!depths) return colour;
  const depth = interpolated(depths, columns, across.middle, up.middle, 0);
  const covered = 0.5 + depth / Math.min(1, Math.max(across.width, up.width));
  return covered <= 0 ? colour : blended(colour, BODY_COLOUR, Math.min(1, covered));
}

function plainColour(raster: HostRaster, scale: ColourScale, across: Span, up: Span): number {
  const { values, columns, smooth } = raster;
  const covered = (across.end - across.first) * (up.end - up.first);
  if (smooth && covered === 1) return smoothColour(raster, scale, across, up);
  let sum = 0;
  for (let j = up.first; j < up.end; j++)
    for (let i = across.first; i < across.end; i++) sum += values[j * columns + i];
  return colourOf(scale, sum / covered);
}

/** A pixel is wet if any of its cells is, so that a brook shows on a large grid. */
function colourOverRelief(raster: HostRaster, scale: ColourScale, across: Span, up: Span, diagonal: number): number {
  const { values, columns, relief } = raster;
  let sum = 0;
  let wet = 0;
  for (let j = up.first; j < up.end; j++) {
    for (let cell = j * columns + across.first; cell < j * columns + across.end; cell++) {
      if (Number.isNaN(values[cell])) continue;
      sum += values[cell];
      wet++;
    }
  }
  return reliefColour(
    relief!.cover[up.first * columns + across.first],
    lightAt(relief!, columns, across.middle, up.middle),
    wet > 0 ? colourOf(scale, sum / wet) : undefined,
    diagonal,
  );
}

/** Fills `box` pixel by pixel, as shaders/view/paint.wgsl does. */
export function paint(pen: Pen, box: Box, shown: Region, raster: HostRaster, scale: ColourScale): void {
  const { a: zoom } = pen.getTransform();
  const [width, height] = [box.width, box.height].map((size) => Math.max(1, Math.round(size * zoom)));
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const { values, columns, edges } = raster;
  const across = cellsUnderPixels(width, shown.x, raster.x, columns, edges?.[0]);
  const upwards = cellsUnderPixels(height, shown.y, raster.y, values.length / columns, edges?.[1]);
  const colourUnder = raster.relief ? colourOverRelief : plainColour;
  // On a coarse grid most pixels lie in the same cell as the one before.
  const repeats = (spans: Span[], i: number): boolean =>
    !raster.smooth &&
    !raster.relief &&
    i > 0 &&
    spans[i].first === spans[i - 1].first &&
    spans[i].end === spans[i - 1].end;
  upwards.reverse().forEach((up, row) => {
    const start = row * width;
    if (repeats(upwards, row)) pixels.copyWithin(start, start - width, start);
    else
      for (let i = 0; i < width; i++)
        pixels[start + i] = repeats(across, i)
          ? pixels[start + i - 1]
          : colourUnder(raster, scale, across[i], up, row + i);
  });
  pen.putImageData(image, Math.round(box.left * zoom), Math.round(box.top * zoom));
}
