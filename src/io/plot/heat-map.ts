import type { Field } from '../../scheme/solver';
import {
  drawAxes,
  labelledTicks,
  outline,
  shareOf,
  stroke,
  write,
  type Axis,
  type Box,
  type Pen,
  type Style,
} from './axes';
import { COLOUR_MAPS, COLOUR_STEPS, type ColourScale } from './colours';

export interface HeatMap {
  kind: 'heat-map';
  title: string;
  x: Axis;
  y: Axis;
  /** Row by row, from the lowest y. */
  values: Field;
  columns: number;
  scale: ColourScale;
}

const BAR = { gap: 12, width: 12 };

/** Fills `box` pixel by pixel, so that no smoothing blurs the cells. `shareAt` gets the pixel's bounds, y upwards. */
function paint(
  pen: Pen,
  box: Box,
  map: ColourScale['map'],
  shareAt: (x0: number, x1: number, y0: number, y1: number) => number,
): void {
  const { a: zoom } = pen.getTransform();
  const image = pen.createImageData(
    Math.max(1, Math.round(box.width * zoom)),
    Math.max(1, Math.round(box.height * zoom)),
  );
  const { width, height } = image;
  const [pixels, colours] = [new Uint32Array(image.data.buffer), new Uint32Array(COLOUR_MAPS[map].buffer)];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const share = shareAt(i / width, (i + 1) / width, j / height, (j + 1) / height);
      pixels[(height - 1 - j) * width + i] = colours[Math.round(Math.min(1, Math.max(0, share)) * (COLOUR_STEPS - 1))];
    }
  }
  pen.putImageData(image, Math.round(box.left * zoom), Math.round(box.top * zoom));
}

/** To the right of `box`. */
export function drawColourBar(pen: Pen, style: Style, box: Box, scale: ColourScale): void {
  const bar = { ...box, left: box.left + box.width + BAR.gap, width: BAR.width };
  paint(pen, bar, scale.map, (_x0, _x1, y0, y1) => (y0 + y1) / 2);
  outline(pen, style, bar);
  for (const { share, text } of labelledTicks(scale, Math.max(2, Math.floor(bar.height / 55)))) {
    const [x, y] = [bar.left + bar.width, bar.top + (1 - share) * bar.height];
    stroke(pen, style.faint, x, y, x + 4, y);
    write(pen, style, text, x + 7, y, { faint: true, align: 'left' });
  }
}

export function drawHeatMap(pen: Pen, style: Style, box: Box, { x, y, values, columns, scale }: HeatMap): void {
  const rows = values.length / columns;
  // A pixel shows the mean of the cells that it covers, or else the cell that it lies in.
  const cellsUnder = (from: number, to: number, count: number): [number, number] => {
    if ((to - from) * count >= 1) return [Math.round(from * count), Math.round(to * count)];
    const middle = Math.floor(((from + to) / 2) * count);
    return [middle, middle + 1];
  };
  paint(pen, box, scale.map, (x0, x1, y0, y1) => {
    const [[left, right], [bottom, top]] = [cellsUnder(x0, x1, columns), cellsUnder(y0, y1, rows)];
    let sum = 0;
    for (let j = bottom; j < top; j++) for (let i = left; i < right; i++) sum += values[j * columns + i];
    return shareOf(scale, sum / ((right - left) * (top - bottom)));
  });
  drawAxes(pen, style, box, x, y);
  drawColourBar(pen, style, box, scale);
}
