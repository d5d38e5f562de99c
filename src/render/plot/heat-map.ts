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
import { BODY_COLOUR, COLOUR_MAPS, COLOUR_STEPS, type ColourScale } from './colours';

export interface Region {
  x: Extent;
  y: Extent;
}

/** Values row by row from the lowest y, or a picture that the GPU has painted; and the region that they cover. */
export type Raster = Region & ({ values: Field; columns: number } | { picture: ImageBitmap });

export interface Arrow {
  x: number;
  y: number;
  u: number;
  v: number;
}

export interface HeatMap {
  kind: 'heat-map';
  title: string;
  x: Axis;
  y: Axis;
  raster: Raster;
  scale: ColourScale;
  /** On a regular lattice. The longest is drawn as long as their spacing. */
  arrows?: Arrow[];
}

const BAR = { gap: 12, width: 12 };

/** For each pixel along an axis, the cells that it covers, or else the cell that it lies in. */
function cellsUnderPixels(pixels: number, shown: Extent, covered: Extent, cells: number): [number, number][] {
  const cellAt = (pixel: number): number =>
    cells * shareOf(covered, shown.lowest + (pixel / pixels) * (shown.highest - shown.lowest));
  return Array.from({ length: pixels }, (_, pixel) => {
    const [from, to] = [cellAt(pixel), cellAt(pixel + 1)];
    const first = Math.min(cells - 1, Math.max(0, to - from >= 1 ? Math.round(from) : Math.floor((from + to) / 2)));
    return [first, to - from >= 1 ? Math.min(cells, Math.max(first + 1, Math.round(to))) : first + 1];
  });
}

/** Fills `box` pixel by pixel, so that no smoothing blurs the cells. */
function paint(
  pen: Pen,
  box: Box,
  shown: Region,
  raster: Region & { values: Field; columns: number },
  scale: ColourScale,
): void {
  const { a: zoom } = pen.getTransform();
  const image = pen.createImageData(
    Math.max(1, Math.round(box.width * zoom)),
    Math.max(1, Math.round(box.height * zoom)),
  );
  const pixels = new Uint32Array(image.data.buffer);
  const { values, columns } = raster;
  const across = cellsUnderPixels(image.width, shown.x, raster.x, columns);
  const colours = COLOUR_MAPS[scale.map];
  let pixel = 0;
  for (const [bottom, top] of cellsUnderPixels(image.height, shown.y, raster.y, values.length / columns).reverse()) {
    for (let column = 0; column < across.length; column++) {
      const [left, right] = [across[column][0], across[column][1]];
      let sum = 0;
      for (let j = bottom; j < top; j++) for (let i = left; i < right; i++) sum += values[j * columns + i];
      const share = (sum / ((right - left) * (top - bottom)) - scale.lowest) / (scale.highest - scale.lowest);
      pixels[pixel++] = Number.isNaN(share)
        ? BODY_COLOUR
        : colours[Math.round(Math.min(1, Math.max(0, share)) * (COLOUR_STEPS - 1))];
    }
  }
  pen.putImageData(image, Math.round(box.left * zoom), Math.round(box.top * zoom));
}

/** To the right of `box`. */
function drawColourBar(pen: Pen, style: Style, box: Box, scale: ColourScale): void {
  const bar = { ...box, left: box.left + box.width + BAR.gap, width: BAR.width };
  const values = Float64Array.from(
    { length: COLOUR_STEPS },
    (_, i) => scale.lowest + (i / (COLOUR_STEPS - 1)) * (scale.highest - scale.lowest),
  );
  const region = { x: scale, y: scale };
  paint(pen, bar, region, { ...region, values, columns: 1 }, scale);
  drawBorder(pen, style, bar);
  for (const { share, text } of labelledTicks(scale, Math.max(2, Math.floor(bar.height / 55)))) {
    const [x, y] = [bar.left + bar.width, bar.top + (1 - share) * bar.height];
    stroke(pen, style.faint, x, y, x + 4, y);
    write(pen, style, text, x + 7, y, { faint: true, align: 'left' });
  }
}

/** Dark with a light rim, to show on any colour. */
function drawArrows(pen: Pen, box: Box, { x, y }: Region, arrows: Arrow[]): void {
  const gap = Math.sqrt((box.width * box.height) / arrows.length);
  const stretch = (0.9 * gap) / Math.max(...arrows.map(({ u, v }) => Math.hypot(u, v)));
  pen.beginPath();
  for (const arrow of arrows) {
    const [dx, dy] = [stretch * arrow.u, -stretch * arrow.v];
    if (!(Math.hypot(dx, dy) > 1.5)) continue;
    const [tipX, tipY] = [
      box.left + shareOf(x, arrow.x) * box.width + dx / 2,
      box.top + (1 - shareOf(y, arrow.y)) * box.height + dy / 2,
    ];
    pen.moveTo(tipX - dx, tipY - dy);
    pen.lineTo(tipX, tipY);
    pen.moveTo(tipX - 0.3 * dx - 0.15 * dy, tipY - 0.3 * dy + 0.15 * dx);
    pen.lineTo(tipX, tipY);
    pen.lineTo(tipX - 0.3 * dx + 0.15 * dy, tipY - 0.3 * dy - 0.15 * dx);
  }
  pen.lineCap = pen.lineJoin = 'round';
  for (const [colour, width] of [
    ['#ffffff99', 2.6],
    ['#16191d', 1],
  ] as const) {
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.stroke();
  }
}

export function drawHeatMap(pen: Pen, style: Style, box: Box, map: HeatMap): void {
  const { x, y, raster, scale, arrows } = map;
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  if ('picture' in raster) {
    const [left, right] = [raster.x.lowest, raster.x.highest].map((value) => box.left + shareOf(x, value) * box.width);
    const [top, bottom] = [raster.y.highest, raster.y.lowest].map(
      (value) => box.top + (1 - shareOf(y, value)) * box.height,
    );
    pen.drawImage(raster.picture, left, top, right - left, bottom - top);
  } else {
    paint(pen, box, map, raster, scale);
  }
  if (arrows?.length) drawArrows(pen, box, map, arrows);
  pen.restore();
  drawAxes(pen, style, box, x, y);
  drawColourBar(pen, style, box, scale);
}
