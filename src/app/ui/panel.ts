import { write, type Box, type Pen, type Style } from '../../render/plot/axes';
import type { Panel } from '../../render/plot/figure';
import { drawHeatMap, type Region } from '../../render/plot/heat-map';
import { drawLinePlot } from '../../render/plot/line-plot';

const NARROWEST = 40;

/** Where the plot goes on a canvas: a map of `region` at its true aspect ratio, or a line plot over all the room. */
export function plotBox({ clientWidth, clientHeight }: HTMLElement, region?: Region, headroom = 30): Box {
  const margins = { left: region ? 56 : 66, right: region ? 78 : 22, top: headroom, bottom: 46 };
  const room = {
    width: Math.max(1, clientWidth - margins.left - margins.right),
    height: Math.max(1, clientHeight - margins.top - margins.bottom),
  };
  const aspect = region
    ? (region.x.highest - region.x.lowest) / (region.y.highest - region.y.lowest)
    : Math.max(1.3, room.width / room.height);
  const width = Math.round(Math.max(NARROWEST, Math.min(room.width, room.height * aspect)));
  const height = Math.round(Math.max(NARROWEST, Math.min(room.height, room.width / aspect)));
  return {
    left: Math.round(margins.left + (room.width - width) / 2),
    top: Math.round(margins.top + (room.height - height) / 2),
    width,
    height,
  };
}

export function drawPanel(pen: Pen, style: Style, box: Box, panel: Panel, subtitle?: string): void {
  const lettering = { align: 'left', maxWidth: pen.canvas.clientWidth - box.left - 4 } as const;
  write(pen, style, panel.title, box.left, box.top - (subtitle ? 32 : 13), { ...lettering, size: 13, bold: true });
  if (subtitle) write(pen, style, subtitle, box.left, box.top - 14, { ...lettering, size: 12, faint: true });
  if (panel.kind === 'heat-map') drawHeatMap(pen, style, box, panel);
  else drawLinePlot(pen, style, box, panel);
}
