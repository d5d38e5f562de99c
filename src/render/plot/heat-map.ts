import type { Extent, Field } from '../../common/field';
import {
  drawAxes,
  drawBorder,
  labelledTicks,
  shareOf,
  stroke,
  write,
  type Axis,
  type Box,
  type Pen,
  type Style,
} from './axes';
import { COLOUR_STEPS, colourOf, type ColourScale } from './colours';
import { drawFlowLines, type FlowLines, type Lattice } from './flow-lines';
import { drawLandmarks, type Landmark } from './landmarks';
import { COVERS, lightAt, reliefColour, type Relief } from './relief';

export interface Region {
  x: Extent;
  y: Extent;
}

/** Values row by row from the lowest y. They are drawn cell by cell, unless `smooth`. A `relief` shows where they are NaN. */
type HostRaster = Region & { values: Field; columns: number; smooth?: boolean; relief?: Relief };

/** Values, or a picture that the GPU has painted; and the region that they cover. A `ground` shows where the picture is clear. */
export type Raster = HostRaster | (Region & { picture: ImageBitmap; ground?: Region & { picture: ImageBitmap } });

export interface HeatMap {
  kind: 'heat-map';
  title: string;
  x: Axis;
  y: Axis;
  raster: Raster;
  scale: ColourScale;
  /** With the region that their lattice covers. */
  lines?: Region & { kind: FlowLines; lattice: Lattice };
  landmarks?: Landmark[];
}

const BAR = { gap: 12, width: 12 };
const KEY = { width: 76, overhang: 76 };

/** The cells that a pixel covers along an axis, or else the cell that it lies in; and its middle, in cells. */
type Span = Record<'first' | 'end' | 'middle', number>;

function cellsUnderPixels(pixels: number, shown: Extent, covered: Extent, cells: number): Span[] {
  const cellAt = (pixel: number): number =>
    cells * shareOf(covered, shown.lowest + (pixel / pixels) * (shown.highest - shown.lowest));
  return Array.from({ length: pixels }, (_, pixel) => {
    const [from, to] = [cellAt(pixel), cellAt(pixel + 1)];
    const first = Math.min(cells - 1, Math.max(0, to - from >= 1 ? Math.round(from) : Math.floor((from + to) / 2)));
    const end = to - from >= 1 ? Math.min(cells, Math.max(first + 1, Math.round(to))) : first + 1;
    return { first, end, middle: (from + to) / 2 };
  });
}

/** Linear between the four centres round a place, which is in cells. It is NaN where the bodies have more weight than the fluid. */
function interpolated({ values, columns }: HostRaster, across: number, up: number): number {
  const rows = values.length / columns;
  const [x, y] = [Math.min(columns - 1, Math.max(0, across - 0.5)), Math.min(rows - 1, Math.max(0, up - 0.5))];
  let [sum, inFluid] = [0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const [i, j] = [Math.floor(x) + (corner & 1), Math.floor(y) + (corner >> 1)];
    const [weight, value] = [(1 - Math.abs(x - i)) * (1 - Math.abs(y - j)), values[j * columns + i]];
    if (weight > 0 && !Number.isNaN(value)) [sum, inFluid] = [sum + weight * value, inFluid + weight];
  }
  return inFluid < 0.5 ? NaN : sum / inFluid;
}

function plainColour(raster: HostRaster, scale: ColourScale, across: Span, up: Span): number {
  const { values, columns, smooth } = raster;
  const covered = (across.end - across.first) * (up.end - up.first);
  if (smooth && covered === 1) return colourOf(scale, interpolated(raster, across.middle, up.middle));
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
function paint(pen: Pen, box: Box, shown: Region, raster: HostRaster, scale: ColourScale): void {
  const { a: zoom } = pen.getTransform();
  const [width, height] = [box.width, box.height].map((size) => Math.max(1, Math.round(size * zoom)));
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const { values, columns } = raster;
  const across = cellsUnderPixels(width, shown.x, raster.x, columns);
  const upwards = cellsUnderPixels(height, shown.y, raster.y, values.length / columns);
  const colourUnder = raster.relief ? colourOverRelief : plainColour;
  upwards.reverse().forEach((up, row) => {
    for (let i = 0; i < width; i++) pixels[row * width + i] = colourUnder(raster, scale, across[i], up, row + i);
  });
  pen.putImageData(image, Math.round(box.left * zoom), Math.round(box.top * zoom));
}

/** To the right of `box`. */
export function drawColourBar(pen: Pen, style: Style, box: Box, scale: ColourScale): void {
  const bar = { ...box, left: box.left + box.width + BAR.gap, width: BAR.width };
  const values = Float64Array.from({ length: COLOUR_STEPS }, (_, i) => i / (COLOUR_STEPS - 1));
  const shares = { map: scale.map, lowest: 0, highest: 1 };
  const region = { x: shares, y: shares };
  paint(pen, bar, region, { ...region, values, columns: 1 }, shares);
  drawBorder(pen, style, bar);
  for (const { share, text } of labelledTicks(scale, Math.max(2, Math.floor(bar.height / 55)))) {
    const [x, y] = [bar.left + bar.width, bar.top + (1 - share) * bar.height];
    stroke(pen, style.faint, x, y, x + 4, y);
    write(pen, style, text, x + 7, y, { faint: true, align: 'left' });
  }
}

/** Where a region lies on the page, if `box` shows `shown`. */
export function boxOf({ x, y }: Region, box: Box, shown: Region): Box {
  const [left, right] = [x.lowest, x.highest].map((value) => box.left + shareOf(shown.x, value) * box.width);
  const [top, bottom] = [y.highest, y.lowest].map((value) => box.top + (1 - shareOf(shown.y, value)) * box.height);
  return { left, top, width: right - left, height: bottom - top };
}

/** Under the right end of `box`: what the ground has that is neither wet nor dry. */
function drawKey(pen: Pen, style: Style, box: Box, { cover }: Relief): void {
  const entries = [
    { label: 'no data', kind: COVERS.noData },
    { label: 'building', kind: COVERS.building },
  ].filter(({ kind }) => cover.includes(kind));
  const region = { x: { lowest: 0, highest: 1 }, y: { lowest: 0, highest: 1 } };
  entries.forEach(({ label, kind }, i) => {
    const swatch = {
      left: box.left + box.width + KEY.overhang - KEY.width * (i + 1),
      top: box.top + box.height + 26,
      width: 11,
      height: 11,
    };
    const relief = { light: Float32Array.of(1), cover: Uint8Array.of(kind) };
    paint(
      pen,
      swatch,
      region,
      { ...region, values: Float32Array.of(NaN), columns: 1, relief },
      { ...region.x, map: 'water' },
    );
    drawBorder(pen, style, swatch);
    write(pen, style, label, swatch.left + 16, swatch.top + 6, { faint: true, align: 'left' });
  });
}

export function drawHeatMap(pen: Pen, style: Style, box: Box, map: HeatMap): void {
  const { x, y, raster, scale, lines, landmarks = [] } = map;
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  if ('picture' in raster) {
    for (const layer of raster.ground ? [raster.ground, raster] : [raster]) {
      const { left, top, width, height } = boxOf(layer, box, map);
      pen.drawImage(layer.picture, left, top, width, height);
    }
  } else {
    paint(pen, box, map, raster, scale);
  }
  const under = lines && boxOf(lines, box, map);
  // During a quick zoom the lines of the last picture may be far larger than the page.
  if (under && under.width < 2 * box.width) drawFlowLines(pen, under, lines.kind, lines.lattice, scale);
  const onPage = ([across, up]: number[]): number[] => [
    box.left + shareOf(x, across) * box.width,
    box.top + (1 - shareOf(y, up)) * box.height,
  ];
  drawLandmarks(
    pen,
    style,
    box,
    landmarks.map((each) => ({ ...each, points: each.points.map(onPage) })),
  );
  pen.restore();
  drawAxes(pen, style, box, x, y);
  if ('values' in raster && raster.relief) drawKey(pen, style, box, raster.relief);
  drawColourBar(pen, style, box, scale);
}
