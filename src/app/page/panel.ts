import { write, type Box, type Pen, type Style } from '../../render/plot/axes';
import { drawPlot, type Panel } from '../../render/plot/figure';
import type { Region } from '../../render/plot/heat-map';

const NARROWEST = 40;

/** Below this width, in the page's pixels, the margins round a plot are cut to what its labels need. */
export const NARROW = 480;

/** From here on, as for the northings of a map, the labels of the y axis need a wider margin. */
const LONG_LABELS = 1e5;

/** What decides the room that a panel takes: for a map the region that it shows, and for the others their kind. */
export type Outline = Region | 'line-plot' | 'surfaces' | 'volume';

export function outlineOf(panel: Panel): Outline {
  return panel.kind === 'heat-map'
    ? panel
    : panel.kind === 'line-plot'
      ? panel.kind
      : panel.scale
        ? 'volume'
        : 'surfaces';
}

export const wholeOf = ({ clientWidth, clientHeight }: HTMLElement): Box => ({
  left: 0,
  top: 0,
  width: clientWidth,
  height: clientHeight,
});

function marginsOf(outline: Outline, isNarrow: boolean): Record<'left' | 'right' | 'bottom', number> {
  if (outline === 'line-plot') return { left: 66, right: 22, bottom: 46 };
  if (typeof outline === 'string') return { left: 16, right: outline === 'volume' ? 74 : 16, bottom: 22 };
  const extra = Math.max(-outline.y.lowest, outline.y.highest) >= LONG_LABELS ? 26 : 0;
  return isNarrow
    ? { left: 40 + extra, right: 12 + extra / 2, bottom: 52 }
    : { left: 60 + extra, right: 78, bottom: 46 };
}

/** What the margins leave of an area. */
export function roomIn(area: Box, outline: Outline, headroom: number): Box {
  const margins = marginsOf(outline, area.width < NARROW);
  return {
    left: area.left + margins.left,
    top: area.top + headroom,
    width: Math.max(1, area.width - margins.left - margins.right),
    height: Math.max(1, area.height - headroom - margins.bottom),
  };
}

/** Where the plot goes within `area`. A map has its true aspect ratio. */
export function plotBox(area: Box, outline: Outline, headroom = 30): Box {
  const room = roomIn(area, outline, headroom);
  const aspect =
    typeof outline === 'object'
      ? (outline.x.highest - outline.x.lowest) / (outline.y.highest - outline.y.lowest)
      : Math.max(outline === 'line-plot' ? 1.3 : 0, room.width / room.height);
  const width = Math.round(Math.max(NARROWEST, Math.min(room.width, room.height * aspect)));
  const height = Math.round(Math.max(NARROWEST, Math.min(room.height, room.width / aspect)));
  return {
    left: Math.round(room.left + (room.width - width) / 2),
    top: Math.round(room.top + (room.height - height) / 2),
    width,
    height,
  };
}

/** Shares an area among so many panels: beside or above each other, whichever makes them larger. */
export function areasFor(count: number, whole: Box, outline: Outline, headroom: number): Box[] {
  const width = whole.width / count;
  const height = whole.height / count;
  const beside = Array.from({ length: count }, (_, i) => ({ ...whole, left: i * width, width }));
  const above = Array.from({ length: count }, (_, i) => ({ ...whole, top: i * height, height }));
  const sizeIn = ([area]: Box[]): number =>
    Math.min(plotBox(area, outline, headroom).width, plotBox(area, outline, headroom).height);
  return sizeIn(beside) >= sizeIn(above) ? beside : above;
}

/** The headings start above the plot, or further left if they need the room. */
export function drawPanel(pen: Pen, style: Style, area: Box, box: Box, panel: Panel, subtitle?: string): void {
  pen.font = `12px ${style.font}`;
  const right = area.left + area.width - 6;
  const needed = Math.max(1.2 * pen.measureText(panel.title).width, pen.measureText(subtitle ?? '').width + 2);
  const left = Math.max(area.left + 12, Math.min(box.left, right - needed));
  const lettering = { align: 'left', maxWidth: right - left } as const;
  write(pen, style, panel.title, left, box.top - (subtitle ? 32 : 13), { ...lettering, size: 13, bold: true });
  if (subtitle) write(pen, style, subtitle, left, box.top - 14, { ...lettering, size: 12, faint: true });
  drawPlot(pen, style, box, panel.kind === 'heat-map' ? { ...panel, isCompact: area.width < NARROW } : panel);
}
