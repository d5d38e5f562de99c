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
import { COLOUR_STEPS, type ColourScale } from './colours';
import { drawFlowLines, type FlowLines, type Lattice } from './flow-lines';
import { drawLandmarks, type Landmark } from './landmarks';
import { paint, type HostRaster, type Region } from './painting';
import { COVERS, type Relief } from './relief';

export type { HostRaster, Region };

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
  /** For a narrow page: the colour bar goes under the map, where the name of its x axis would be. */
  isCompact?: boolean;
}

const BAR = { gap: 12, width: 12 };
const BAR_BELOW = { gap: 25, height: 7 };
const KEY = { width: 76, overhang: 76 };

/** The colours go upwards if there is one column of them, and else rightwards. */
function paintBar(pen: Pen, style: Style, bar: Box, { map }: ColourScale, columns: number): void {
  const values = Float64Array.from({ length: COLOUR_STEPS }, (_, i) => i / (COLOUR_STEPS - 1));
  const shares = { map, lowest: 0, highest: 1 };
  const region = { x: shares, y: shares };
  paint(pen, bar, region, { ...region, values, columns }, shares);
  drawBorder(pen, style, bar);
}

/** To the right of `box`. */
export function drawColourBar(pen: Pen, style: Style, box: Box, scale: ColourScale): void {
  const bar = { ...box, left: box.left + box.width + BAR.gap, width: BAR.width };
  paintBar(pen, style, bar, scale, 1);
  for (const { share, text } of labelledTicks(scale, Math.max(2, Math.floor(bar.height / 55)))) {
    const x = bar.left + bar.width;
    const y = bar.top + (1 - share) * bar.height;
    stroke(pen, style.faint, x, y, x + 4, y);
    write(pen, style, text, x + 7, y, { faint: true, align: 'left' });
  }
}

function drawColourBarBelow(pen: Pen, style: Style, box: Box, scale: ColourScale): void {
  const bar = { ...box, top: box.top + box.height + BAR_BELOW.gap, height: BAR_BELOW.height };
  paintBar(pen, style, bar, scale, COLOUR_STEPS);
  for (const { share, text } of labelledTicks(scale, Math.max(2, Math.floor(bar.width / 90)))) {
    const x = bar.left + share * bar.width;
    const y = bar.top + bar.height;
    stroke(pen, style.faint, x, y, x, y + 3);
    write(pen, style, text, x, y + 11, { faint: true, align: share > 0.95 ? 'right' : 'center' });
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
  if (map.isCompact) {
    drawAxes(pen, style, box, { ...x, label: '' }, { ...y, label: '' });
    return drawColourBarBelow(pen, style, box, scale);
  }
  drawAxes(pen, style, box, x, y);
  if ('values' in raster && raster.relief) drawKey(pen, style, box, raster.relief);
  drawColourBar(pen, style, box, scale);
}
