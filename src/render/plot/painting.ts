import { cellsAmong } from '../../common/edges';
import type { Extent, Field } from '../../common/field';
import { shareOf, type Box, type Pen } from './axes';
import { centresRound, interpolated, type Between } from './bilinear';
import { BODY_COLOUR, colouring, type ColourScale } from './colours';
import { reliefColour, type Relief } from './relief';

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

/** A pixel along one axis, in cells, with the centres round its middle. */
interface Span extends Between {
  /** The cells that it covers, or else the cell that it lies in. */
  first: number;
  end: number;
  width: number;
}

/** The RGBA bytes of a pixel. `diagonal` is the sum of its row and its column. */
type Brush = (across: Span, up: Span, diagonal: number) => number;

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
    return { first, end, ...centresRound((from + to) / 2, cells), width: to - from };
  });
}

/** `interpolated` among the values that are not NaN. It is NaN unless they have the `least` weight. */
function interpolatedInFluid(values: Field, columns: number, across: Span, up: Span, least: number): number {
  let sum = 0;
  let inFluid = 0;
  for (let corner = 0; corner < 4; corner++) {
    const value = values[(corner & 2 ? up.upper : up.lower) * columns + (corner & 1 ? across.upper : across.lower)];
    const weight = (corner & 1 ? across.share : 1 - across.share) * (corner & 2 ? up.share : 1 - up.share);
    if (Number.isNaN(value)) continue;
    sum += weight * value;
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

function cellBrush({ values, columns }: HostRaster, scale: ColourScale): Brush {
  const colourOf = colouring(scale);
  return (across, up) => {
    let sum = 0;
    for (let j = up.first; j < up.end; j++)
      for (let i = across.first; i < across.end; i++) sum += values[j * columns + i];
    return colourOf(sum / ((across.end - across.first) * (up.end - up.first)));
  };
}

function smoothBrush(raster: HostRaster, scale: ColourScale): Brush {
  const { values, columns, depths } = raster;
  const colourOf = colouring(scale);
  const byCells = cellBrush(raster, scale);
  return (across, up, diagonal) => {
    if (across.end - across.first > 1 || up.end - up.first > 1) return byCells(across, up, diagonal);
    const value = interpolated(values, columns, across, up);
    const colour = colourOf(
      Number.isNaN(value) ? interpolatedInFluid(values, columns, across, up, depths ? 0 : 0.5) : value,
    );
    if (!depths) return colour;
    const covered = 0.5 + interpolated(depths, columns, across, up) / Math.min(1, Math.max(across.width, up.width));
    return covered <= 0 ? colour : blended(colour, BODY_COLOUR, Math.min(1, covered));
  };
}

/** A pixel is wet if any of its cells is, so that a brook shows on a large grid. */
function reliefBrush({ values, columns }: HostRaster, scale: ColourScale, { cover, light }: Relief): Brush {
  const colourOf = colouring(scale);
  return (across, up, diagonal) => {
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
      cover[up.first * columns + across.first],
      interpolated(light, columns, across, up),
      wet > 0 ? colourOf(sum / wet) : undefined,
      diagonal,
    );
  };
}

const coverSameCells = (one: Span, other: Span): boolean => one.first === other.first && one.end === other.end;

/** Fills `box` pixel by pixel, as shaders/view/paint.wgsl does. */
export function paint(pen: Pen, box: Box, shown: Region, raster: HostRaster, scale: ColourScale): void {
  const { a: zoom } = pen.getTransform();
  const [width, height] = [box.width, box.height].map((size) => Math.max(1, Math.round(size * zoom)));
  const image = pen.createImageData(width, height);
  const pixels = new Int32Array(image.data.buffer);
  const { values, columns, edges } = raster;
  const across = cellsUnderPixels(width, shown.x, raster.x, columns, edges?.[0]);
  const upwards = cellsUnderPixels(height, shown.y, raster.y, values.length / columns, edges?.[1]);
  const { relief, smooth } = raster;
  const brush = relief ? reliefBrush(raster, scale, relief) : (smooth ? smoothBrush : cellBrush)(raster, scale);
  // On a coarse grid most pixels lie in the same cell as the one before.
  const repeatsIn = (spans: Span[]): boolean[] =>
    spans.map((span, i) => !smooth && !relief && i > 0 && coverSameCells(span, spans[i - 1]));
  const columnRepeats = repeatsIn(across);
  repeatsIn(upwards.reverse()).forEach((rowRepeats, row) => {
    const start = row * width;
    if (rowRepeats) pixels.copyWithin(start, start - width, start);
    else
      for (let i = 0; i < width; i++)
        pixels[start + i] = columnRepeats[i] ? pixels[start + i - 1] : brush(across[i], upwards[row], row + i);
  });
  pen.putImageData(image, Math.round(box.left * zoom), Math.round(box.top * zoom));
}
