import { group } from 'd3-array';
import type { Extent } from '../../common/field';
import { drawAxes, shareOf, write, type Axis, type Box, type Pen, type Style } from './axes';
import { BODY_GREY, drawable, LINE_COLOURS } from './colours';

export interface Series {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  dashed?: boolean;
  /** With a dot at each point, or with `only` dots. */
  marked?: boolean | 'only';
  /** An index into the line colours, or `ink`. By default its place among the series. */
  colour?: number | 'ink';
  /** The colour of all that lies under it. */
  fill?: string;
}

/** Without bounds, an axis spans its data. */
type AxisRequest = Partial<Axis> & { label: string };

export interface LinePlot {
  kind: 'line-plot';
  title: string;
  x: AxisRequest;
  y: AxisRequest;
  series: Series[];
  /** The stretches of x that bodies fill. They are drawn over the lines. */
  bodies?: Extent[];
}

const LEGEND = { row: 16, sample: 22, padding: 8 };

function isDrawable(value: number, { logarithmic }: AxisRequest): boolean {
  return Number.isFinite(value) && (!logarithmic || value > 0);
}

function fitAxis(request: AxisRequest, data: ArrayLike<number>[], margin: number): Axis {
  const [forward, back] = request.logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const bounds: Extent = { lowest: Infinity, highest: -Infinity };
  for (const value of data.flatMap((values) => Array.from(values)).filter((value) => isDrawable(value, request))) {
    bounds.lowest = Math.min(bounds.lowest, forward(value));
    bounds.highest = Math.max(bounds.highest, forward(value));
  }
  if (request.lowest !== undefined && bounds.highest > forward(request.lowest)) bounds.lowest = forward(request.lowest);
  const { lowest, highest } = drawable(bounds.lowest <= bounds.highest ? bounds : { lowest: 0, highest: 1 });
  const padding = margin * (request.logarithmic ? Math.max(1, highest - lowest) : highest - lowest);
  return { lowest: back(lowest - padding), highest: back(highest + padding), ...request };
}

function drawSeries(pen: Pen, style: Style, series: Series, index: number, points: [number, number][]): void {
  const { colour = index } = series;
  pen.strokeStyle = pen.fillStyle = colour === 'ink' ? style.ink : LINE_COLOURS[colour % LINE_COLOURS.length];
  pen.lineWidth = colour === 'ink' ? 1.2 : 1.7;
  pen.lineJoin = 'round';
  pen.setLineDash(!series.dashed ? [] : colour === 'ink' ? [2, 3] : [7, 6]);
  pen.beginPath();
  for (const [x, y] of series.marked === 'only' ? [] : points) pen.lineTo(x, y);
  pen.stroke();
  pen.setLineDash([]);
  for (const [x, y] of series.marked ? points : []) {
    pen.beginPath();
    pen.arc(x, y, 2.8, 0, 2 * Math.PI);
    pen.fill();
  }
}

function fillUnder(pen: Pen, box: Box, colour: string, points: [number, number][]): void {
  pen.fillStyle = colour;
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  for (const [x] of [...points.slice(-1), ...points.slice(0, 1)]) pen.lineTo(x, box.top + box.height);
  pen.fill();
}

/** In the corner where it hides the fewest points. */
function drawLegend(pen: Pen, style: Style, box: Box, series: Series[], points: [number, number][]): void {
  const named = series.filter(({ label }) => label !== '');
  pen.font = `11px ${style.font}`;
  const width =
    LEGEND.sample + 3 * LEGEND.padding + Math.max(...named.map(({ label }) => pen.measureText(label).width));
  const height = LEGEND.row * named.length + LEGEND.padding;
  const corners = [box.top + 4, box.top + box.height - height - 4].flatMap((top) =>
    [box.left + box.width - width - 4, box.left + 4].map((left) => ({
      left,
      top,
      hidden: points.filter(([x, y]) => x > left && x < left + width && y > top && y < top + height).length,
    })),
  );
  const { left, top } = corners.reduce((best, corner) => (corner.hidden < best.hidden ? corner : best));
  pen.globalAlpha = 0.85;
  pen.fillStyle = style.paper;
  pen.fillRect(left, top, width, height);
  pen.globalAlpha = 1;
  named.forEach((one, row) => {
    const x = left + LEGEND.padding;
    const y = top + LEGEND.padding / 2 + (row + 0.5) * LEGEND.row;
    drawSeries(pen, style, { ...one, marked: one.marked === 'only' && one.marked }, series.indexOf(one), [
      [x, y],
      [x + LEGEND.sample, y],
    ]);
    write(pen, style, one.label, x + LEGEND.sample + LEGEND.padding, y, { align: 'left' });
  });
}

export function drawLinePlot(pen: Pen, style: Style, box: Box, plot: LinePlot): void {
  const { series } = plot;
  const x = fitAxis(
    plot.x,
    series.map((one) => one.x),
    series.some(({ marked }) => marked) ? 0.05 : 0,
  );
  const y = fitAxis(
    plot.y,
    series.map((one) => one.y),
    0.06,
  );
  drawAxes(pen, style, box, x, y, true);
  const lines = series.map((one) =>
    Array.from(one.x, (_, i) => i)
      .filter((i) => isDrawable(one.x[i], x) && isDrawable(one.y[i], y))
      .map((i): [number, number] => [
        box.left + shareOf(x, one.x[i]) * box.width,
        box.top + (1 - shareOf(y, one.y[i])) * box.height,
      ]),
  );
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  // A line must not join the fluids on the two sides of a body.
  const stretchOf = ([across]: [number, number]): number =>
    (plot.bodies ?? []).filter(({ lowest }) => box.left + shareOf(x, lowest) * box.width < across).length;
  series.forEach(({ fill }, i) => fill && fillUnder(pen, box, fill, lines[i]));
  series.forEach((one, i) => group(lines[i], stretchOf).forEach((points) => drawSeries(pen, style, one, i, points)));
  pen.fillStyle = BODY_GREY;
  for (const { lowest, highest } of plot.bodies ?? [])
    pen.fillRect(
      box.left + shareOf(x, lowest) * box.width,
      box.top,
      (shareOf(x, highest) - shareOf(x, lowest)) * box.width,
      box.height,
    );
  pen.restore();
  if (series.filter(({ label }) => label !== '').length > 1) drawLegend(pen, style, box, series, lines.flat());
}
