import { range } from 'd3-array';
import type { Box, Pen } from './axes';
import { colouring, type ColourScale } from './colours';

/** The flow at the centres of equal tiles that cover a plot, row by row from the bottom. */
export interface Lattice {
  columns: number;
  rows: number;
  /** Of the quantity that is shown, and NaN in a body. */
  values: Float64Array;
  /** Across and up. */
  u: Float64Array;
  v: Float64Array;
}

/** The ways to show the direction of a flow. */
export type FlowLines = 'arrows' | 'streamlines';

type Point = [x: number, y: number];

/** In pixels: the least room between streamlines, the step along one, the shortest worth drawing, and the way between two arrowheads. */
const STREAMLINE = { gap: 9, step: 3, shortest: 30, heads: 150 };

/** Where the flow has less than this share of the greatest speed, its direction means little. */
const STILL = 1e-2;

/** Strokes in black on light colours and in white on dark ones. */
class Ink {
  private readonly strokes: Record<'light' | 'dark', Point[][]> = { light: [], dark: [] };
  private readonly colourOf: (value: number) => number;

  constructor(scale: ColourScale) {
    this.colourOf = colouring(scale);
  }

  /** `value` is that of the field under them. */
  add(value: number, ...points: Point[]): void {
    const colour = this.colourOf(value);
    const brightness = 0.3 * (colour & 255) + 0.59 * ((colour >> 8) & 255) + 0.11 * ((colour >> 16) & 255);
    const strokes = this.strokes[brightness < 128 ? 'light' : 'dark'];
    if (strokes.at(-1)?.at(-1) === points[0]) strokes.at(-1)!.push(...points.slice(1));
    else strokes.push(points);
  }

  addHead(value: number, [x, y]: Point, [dx, dy]: Point): void {
    this.add(value, [x - dx - dy / 2, y - dy + dx / 2], [x, y], [x - dx + dy / 2, y - dy - dx / 2]);
  }

  draw(pen: Pen | OffscreenCanvasRenderingContext2D, left: number, top: number): void {
    pen.lineCap = pen.lineJoin = 'round';
    pen.lineWidth = 1;
    for (const [tone, strokes] of Object.entries(this.strokes)) {
      pen.strokeStyle = tone === 'light' ? '#ffffffd9' : '#16191dd9';
      pen.beginPath();
      for (const points of strokes) points.forEach(([x, y], i) => pen[i ? 'lineTo' : 'moveTo'](left + x, top + y));
      pen.stroke();
    }
  }
}

const fastest = ({ u, v }: Lattice): number =>
  u.reduce((most, across, i) => Math.max(most, Math.hypot(across, v[i])), 0);

/** The longest is as long as their spacing. */
function addArrows(ink: Ink, { width, height }: Box, lattice: Lattice): void {
  const { columns, rows, values, u, v } = lattice;
  const stretch = (0.9 * Math.min(width / columns, height / rows)) / fastest(lattice);
  values.forEach((value, i) => {
    const x = (((i % columns) + 0.5) / columns) * width;
    const y = (1 - (Math.floor(i / columns) + 0.5) / rows) * height;
    const dx = stretch * u[i];
    const dy = -stretch * v[i];
    if (!(Math.hypot(dx, dy) > 1.5)) return;
    const tip: Point = [x + dx / 2, y + dy / 2];
    ink.add(value, [x - dx / 2, y - dy / 2], tip);
    ink.addHead(value, tip, [0.3 * dx, 0.3 * dy]);
  });
}

/** The direction on the screen and the value at any pixel, unless the fluid is still there, or there is none. */
function interpolator(
  { width, height }: Box,
  lattice: Lattice,
): (at: Point) => { way: Point; value: number } | undefined {
  const { columns, rows, values, u, v } = lattice;
  const slowest = STILL * fastest(lattice);
  return ([x, y]) => {
    if (!(x >= 0 && x < width && y >= 0 && y < height)) return undefined;
    const across = Math.min(columns - 1, Math.max(0, (x / width) * columns - 0.5));
    const up = Math.min(rows - 1, Math.max(0, (1 - y / height) * rows - 0.5));
    const first = Math.floor(up) * columns + Math.floor(across);
    const right = across % 1;
    const above = up % 1;
    const inRow = (field: Float64Array, at: number): number =>
      right ? field[at] + right * (field[at + 1] - field[at]) : field[at];
    const blend = (field: Float64Array): number =>
      above ? (1 - above) * inRow(field, first) + above * inRow(field, first + columns) : inRow(field, first);
    const dx = blend(u);
    const dy = -blend(v);
    const value = values[Math.round(up) * columns + Math.round(across)];
    const speed = Math.hypot(dx, dy);
    return speed > slowest && !Number.isNaN(value) ? { way: [dx / speed, dy / speed], value } : undefined;
  };
}

/** Each line goes both ways from its seed until it meets a tile that another has crossed. The seeds stay put, so that the lines move calmly. */
function addStreamlines(ink: Ink, box: Box, lattice: Lattice): void {
  const { gap, step, shortest, heads } = STREAMLINE;
  const flowAt = interpolator(box, lattice);
  const columns = Math.ceil(box.width / gap);
  const rows = Math.ceil(box.height / gap);
  const tileOf = ([x, y]: Point): number => Math.floor(y / gap) * columns + Math.floor(x / gap);
  const taken = new Uint8Array(columns * rows);

  const follow = (seed: Point, length: number, crossed: number[]): Point[] => {
    const line: Point[] = [];
    const ahead = ([x, y]: Point, [dx, dy]: Point, share: number): Point => [
      x + share * length * dx,
      y + share * length * dy,
    ];
    for (let at = seed, lingered = 0; lingered < 4 * (gap / step); lingered++) {
      const middle = flowAt(ahead(at, flowAt(at)!.way, 0.5));
      const next = middle && ahead(at, middle.way, 1);
      if (!next || !flowAt(next)) break;
      if (tileOf(next) !== tileOf(at)) {
        if (taken[tileOf(next)]) break;
        taken[tileOf(next)] = 1;
        crossed.push(tileOf(next));
        lingered = 0;
      }
      line.push((at = next));
    }
    return line;
  };

  for (const column of range(1, columns, 2)) {
    for (const row of range(1, rows, 2)) {
      const seed: Point = [(column + 0.5) * gap, (row + 0.5) * gap];
      if (!flowAt(seed) || taken[tileOf(seed)]) continue;
      const crossed = [tileOf(seed)];
      taken[crossed[0]] = 1;
      const downstream = follow(seed, step, crossed);
      const line = [...follow(seed, -step, crossed).reverse(), seed, ...downstream];
      if (line.length * step < shortest) {
        for (const tile of crossed) taken[tile] = 0;
        continue;
      }
      const firstHead = Math.min(line.length, heads / step) >> 1;
      line.slice(1).forEach((point, i) => {
        const { way, value } = flowAt(point)!;
        ink.add(value, line[i], point);
        if (i % (heads / step) === firstHead) ink.addHead(value, point, [5 * way[0], 5 * way[1]]);
      });
    }
  }
}

/** `box` is where the lattice lies. */
export function drawFlowLines(pen: Pen, box: Box, kind: FlowLines, lattice: Lattice, scale: ColourScale): void {
  const ink = new Ink(scale);
  (kind === 'arrows' ? addArrows : addStreamlines)(ink, box, lattice);
  if (typeof OffscreenCanvas === 'undefined') return ink.draw(pen, box.left, box.top);

  // A browser that draws on its GPU may take many seconds over so long a path, so it is drawn in host memory.
  const { a: zoom } = pen.getTransform();
  const sheet = new OffscreenCanvas(Math.ceil(zoom * box.width), Math.ceil(zoom * box.height));
  const onSheet = sheet.getContext('2d', { willReadFrequently: true })!;
  onSheet.scale(zoom, zoom);
  ink.draw(onSheet, 0, 0);
  pen.drawImage(sheet, box.left, box.top, sheet.width / zoom, sheet.height / zoom);
}
