import { quantile, range } from 'd3-array';
import type { Extent, Field } from '../common/field';
import { fillSolids } from '../model/cover';
import { AXIS_NAMES, centres, edges, isStretched, placeAt, type Grid } from '../model/grid';
import type { Model } from '../model/model';
import { quantityOf, type Look, type QuantityName } from '../model/quantities';
import { cellAlong, recombined, type Corners } from '../model/regrid';
import { cutPlane, middleSlice, planeAxes, planeSize, tellingSlice, type Slice } from '../model/slice';
import { groundUnder, hasShore } from './ground';
import type { Axis } from './plot/axes';
import { colourScale, fluidExtent, type ColourScale } from './plot/colours';
import type { HeatMap, HostRaster } from './plot/heat-map';
import type { LinePlot, Series } from './plot/line-plot';
import { sampledCells, type Spread } from './volume/contents';

export function gridAxis({ lower, upper }: Corners, axis: number): Axis {
  return { label: AXIS_NAMES[axis], lowest: lower[axis] ?? 0, highest: upper[axis] ?? 1 };
}

export function wholePlane(grid: Corners, slice: Slice): { x: Axis; y: Axis } {
  const [x, y] = planeAxes(slice).map((axis) => gridAxis(grid, axis));
  return { x, y };
}

/** A copy of a field with NaN in the bodies, which is how a picture knows them. */
export function withBodies(model: Pick<Model, 'solids'>, field: Float64Array): Float64Array {
  return model.solids ? fillSolids(model, field.slice(), NaN) : field;
}

/** The stretches of x that bodies fill, in one dimension. */
export function bodyStretches(
  { grid, solids }: Model,
  isFilled = (cell: number) => Boolean(solids?.owner[cell]),
): Extent[] {
  const ends = range(grid.cells[0] + 1).filter((i) => isFilled(i - 1) !== isFilled(i));
  return range(0, ends.length, 2).map((k) => ({
    lowest: placeAt(grid, 0, ends[k]),
    highest: placeAt(grid, 0, ends[k + 1]),
  }));
}

/** The vorticity on a body's surface would leave its wake without colour, so the scale ends at this share of it. */
const WAKE_SHARE = 0.25;
/** A close-up has a thinner layer on the surface, and may go down to this share. */
const CLOSE_WAKE_SHARE = 0.1;
const SHEARS: QuantityName[] = ['vorticity', 'vorticityMagnitude', 'qCriterion'];

const MOST_CUT_OFF = 0.05;

/** The colours for a quantity. They cut off no great share of its values, as along the walls of a channel, and change smoothly with them. */
export function scaleOf(
  model: Model,
  name: QuantityName,
  { range: whole, samples }: Spread,
  isClose = false,
): ColourScale {
  const { solids } = model;
  const { look } = quantityOf(name);
  if (name === 'depth' && hasShore(model)) return { ...colourScale(whole, 'size'), map: 'water' };
  if (!solids || !SHEARS.includes(name)) return colourScale(whole, look);
  const largest = Math.max(-whole.lowest, whole.highest);
  const usual = quantile(Array.from(samples, Math.abs), 1 - MOST_CUT_OFF) ?? 0;
  const isOnBody = isClose && model.bodies.length > 0;
  const size = Math.max(usual, (isOnBody ? CLOSE_WAKE_SHARE : WAKE_SHARE) * largest);
  return colourScale(
    isOnBody
      ? { lowest: -size, highest: size }
      : { lowest: Math.max(whole.lowest, -size), highest: Math.min(whole.highest, size) },
    look,
  );
}

export function spreadOf(values: Field): Spread {
  return { range: fluidExtent(values), samples: sampledCells(values.length).map((cell) => values[cell]) };
}

/** The `values` are those of the slice. */
export function rasterOf(grid: Grid, slice: Slice, values: Field): HostRaster {
  return {
    ...wholePlane(grid, slice),
    values,
    columns: planeSize(grid, slice).columns,
    edges: isStretched(grid) ? planeAxes(slice).map((axis) => edges(grid, axis)) : undefined,
  };
}

/** Those of the `values` of a slice that lie in a window. */
function seenIn(grid: Grid, slice: Slice, values: Field, { lower, upper }: Corners): Field {
  const axes = planeAxes(slice);
  const kept = axes.map((axis) =>
    range(cellAlong(grid, axis, lower[axis]), cellAlong(grid, axis, upper[axis]) + 1).map((cell) => [
      { cell, weight: 1 },
    ]),
  );
  return recombined({ cells: axes.map((axis) => grid.cells[axis]) }, values, kept);
}

/** Of the slice that tells most, or of a `window` on it, with the `colours` for what is seen. Where cells would look coarse, it is smooth. */
export function mapOf(
  model: Model,
  title: string,
  field: Field,
  colours: (seen: Field) => ColourScale,
  window?: Corners,
): HeatMap {
  const { grid, solids } = model;
  const slice = tellingSlice(model);
  const values = cutPlane(grid, slice, field);
  const smooth = window !== undefined || isStretched(grid) || model.movers.length > 0;
  return {
    kind: 'heat-map',
    title,
    ...wholePlane(window ?? grid, slice),
    raster: { ...rasterOf(grid, slice, values), smooth, depths: solids && cutPlane(grid, slice, solids.depths) },
    scale: colours(window ? seenIn(grid, slice, values, window) : values),
  };
}

/** `colours` is a scale to share, or the look from which to make one. */
export function heatMap(
  grid: Grid,
  title: string,
  field: Field,
  colours?: ColourScale | Look,
  slice = middleSlice(grid),
): HeatMap {
  const values = cutPlane(grid, slice, field);
  const scale = typeof colours === 'object' ? colours : colourScale(fluidExtent(values), colours);
  return { kind: 'heat-map', title, ...wholePlane(grid, slice), raster: rasterOf(grid, slice, values), scale };
}

/** With the ground where the map has no values, if the model has any. */
export function overGround(model: Model, map: HeatMap): HeatMap {
  const relief = groundUnder(model);
  return relief ? { ...map, raster: { ...map.raster, relief } } : map;
}

/** Lines without values are left out. */
export function profile(
  grid: Grid,
  title: string,
  lines: (Omit<Series, 'x' | 'y'> & { y?: ArrayLike<number> })[],
  axis = 0,
): LinePlot {
  const series = lines.flatMap(({ y, ...rest }) => (y ? [{ ...rest, x: centres(grid, axis), y }] : []));
  return { kind: 'line-plot', title, x: gridAxis(grid, axis), y: { label: '' }, series };
}

export const EXACT_LINE = { label: 'exact', dashed: true, colour: 'ink' } as const;
