import { range } from 'd3-array';
import { PRINT_STYLE, upwardTicks, write, type Box, type Pen, type Style } from './axes';
import { drawHeatMap, type HeatMap } from './heat-map';
import { drawLinePlot, type LinePlot } from './line-plot';
import { drawScene, type Scene } from './scene';

export type Panel = HeatMap | LinePlot | Scene;

export interface Figure {
  title: string;
  subtitle: string;
  rows: Panel[][];
  /** The resolution; 2 by default. */
  pixelsPerPoint?: number;
}

interface Size {
  width: number;
  height: number;
}

const PANEL_SIZE = 340;
/** Terrain has more to show than most fields. */
const RELIEF_SIZE = 520;
const NARROWEST = 48;
const HEADER = 62;
const MARGINS = { left: 78, top: 34, bottom: 50 };

/** The letters of a tick that fit in the left margin, and the width of each further one. */
const TICK = { letters: 7, letterWidth: 7 };

/** A heat map that is this many times as wide as it is high gets a row to itself, and is drawn wider. */
const WIDE = { aspect: 1.9, size: 800 };

const aspectOf = ({ x, y }: HeatMap): number => (x.highest - x.lowest) / (y.highest - y.lowest);

const isWide = (panel: Panel): boolean => panel.kind === 'heat-map' && aspectOf(panel) >= WIDE.aspect;

/** By default three to a row, or two by two. */
export function inRows(panels: Panel[], columns = panels.some(isWide) ? 1 : panels.length === 4 ? 2 : 3): Panel[][] {
  return range(0, panels.length, columns).map((first) => panels.slice(first, first + columns));
}

/** A heat map has the true aspect ratio, unless that would leave only a sliver. */
function sizeOf(panel: Panel, isAlone: boolean): Size {
  if (panel.kind === 'line-plot') return { width: 400, height: 270 };
  if (panel.kind === 'scene') return { width: PANEL_SIZE, height: PANEL_SIZE };
  const longest = isAlone && isWide(panel) ? WIDE.size : 'relief' in panel.raster ? RELIEF_SIZE : PANEL_SIZE;
  const side = (share: number): number => Math.max(NARROWEST, Math.round(longest * Math.min(1, share)));
  return { width: side(aspectOf(panel)), height: side(1 / aspectOf(panel)) };
}

/** Map coordinates need more room than most ticks. */
function leftMarginOf(panel: Panel, isAlone: boolean): number {
  if (panel.kind !== 'heat-map') return MARGINS.left;
  const letters = upwardTicks(panel.y, sizeOf(panel, isAlone).height).map(({ text }) => text.length);
  return MARGINS.left + TICK.letterWidth * (Math.max(TICK.letters, ...letters) - TICK.letters);
}

/** A panel without its title. */
export function drawPlot(pen: Pen, style: Style, box: Box, panel: Panel): void {
  if (panel.kind === 'heat-map') drawHeatMap(pen, style, box, panel);
  else if (panel.kind === 'scene') drawScene(pen, style, box, panel);
  else drawLinePlot(pen, style, box, panel);
}

/** Draws on a canvas of a page or of Node, whichever `createCanvas` makes. */
export function drawFigure<Canvas extends { getContext(kind: '2d'): unknown }>(
  { title, subtitle, rows, pixelsPerPoint = 2 }: Figure,
  createCanvas: (width: number, height: number) => Canvas,
  style = PRINT_STYLE,
): Canvas {
  const isColumn = rows.every(({ length }) => length === 1);
  const leftMargin = Math.max(...rows.flat().map((panel) => leftMarginOf(panel, isColumn)));
  const rightMargin = (panel: Panel): number => (panel.kind === 'line-plot' ? 24 : 84);
  const columnWidth = Math.max(
    300,
    ...rows.flat().map((panel) => leftMargin + sizeOf(panel, isColumn).width + rightMargin(panel)),
  );
  const rowHeights = rows.map(
    (row) => MARGINS.top + Math.max(...row.map((panel) => sizeOf(panel, isColumn).height)) + MARGINS.bottom,
  );
  const width = columnWidth * Math.max(...rows.map(({ length }) => length));
  const header = title === '' ? 0 : HEADER;
  const height = rowHeights.reduce((sum, rowHeight) => sum + rowHeight, header);

  const canvas = createCanvas(width * pixelsPerPoint, height * pixelsPerPoint);
  const pen = canvas.getContext('2d') as Pen;
  pen.scale(pixelsPerPoint, pixelsPerPoint);
  pen.fillStyle = style.paper;
  pen.fillRect(0, 0, width, height);
  write(pen, style, title, 24, 26, { size: 17, bold: true, align: 'left', maxWidth: width - 48 });
  write(pen, style, subtitle, 24, 49, { size: 12, faint: true, align: 'left', maxWidth: width - 48 });

  let top = header;
  rows.forEach((row, r) => {
    row.forEach((panel, column) => {
      const box = { left: column * columnWidth + leftMargin, top: top + MARGINS.top, ...sizeOf(panel, isColumn) };
      write(pen, style, panel.title, box.left, box.top - 14, {
        size: 13,
        align: 'left',
        maxWidth: columnWidth - leftMargin,
      });
      drawPlot(pen, style, box, panel);
    });
    top += rowHeights[r];
  });
  return canvas;
}
