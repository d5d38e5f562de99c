import { components } from '../analysis/norms';
import { stencilOf } from '../case/presets';
import type { Case } from '../case/schema';
import { extent, type Field } from '../common/field';
import { formatCells, formatNumber } from '../common/format';
import { evaluateQuantity } from '../cpu/quantities';
import type { Fields } from '../model/fields';
import { AXIS_NAMES, centres, type Grid } from '../model/grid';
import { quantityOf, type Look, type QuantityName } from '../model/quantities';
import { cutPlane, middleSlice, planeAxes, planeSize, type Slice } from '../model/slice';
import type { Problem } from '../scheme/problem';
import type { Axis } from './plot/axes';
import { colourScale, type ColourScale } from './plot/colours';
import { inRows, type Figure, type Panel } from './plot/figure';
import type { HeatMap } from './plot/heat-map';
import type { LinePlot, Series } from './plot/line-plot';

function gridAxis(grid: Grid, axis: number): Axis {
  return { label: AXIS_NAMES[axis], lowest: grid.lower[axis] ?? 0, highest: grid.upper[axis] ?? 1 };
}

export function wholePlane(grid: Grid, slice: Slice): { x: Axis; y: Axis } {
  const [x, y] = planeAxes(slice).map((axis) => gridAxis(grid, axis));
  return { x, y };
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
  const region = wholePlane(grid, slice);
  const scale = typeof colours === 'object' ? colours : colourScale(extent(values), colours);
  return {
    kind: 'heat-map',
    title,
    ...region,
    raster: { ...region, values, columns: planeSize(grid, slice).columns },
    scale,
  };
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

export function describeScheme(definition: Case): string {
  const { scheme } = definition;
  const { method, order, shocks, tableau, reconstruction } = scheme;
  const high =
    stencilOf(definition).flux === 'skew'
      ? 'fast preset'
      : `high order${reconstruction === 'cweno' ? ' with WENO' : ''}`;
  const space = order === 'high' ? high : `slopes ${reconstruction}`;
  const time = `${method === 'explicit' ? 'explicit ' : ''}${typeof tableau === 'string' ? tableau : 'own tableau'}`;
  return [time, space, ...(shocks ? ['shocks'] : [])].join(', ');
}

export function describeSlice(grid: Grid, { normal, layer }: Slice): string {
  return `${AXIS_NAMES[normal]} = ${formatNumber(centres(grid, normal)[layer])}`;
}

export function caption(definition: Case, time: number, slice = middleSlice(definition.grid)): string {
  const { grid, mach, gamma } = definition;
  const state = `t = ${formatNumber(time, 6)}, ε = ${formatNumber(mach)}, γ = ${formatNumber(gamma)}`;
  const layer = grid.cells.length === 3 ? [`slice ${describeSlice(grid, slice)}`] : [];
  return [state, `${formatCells(grid.cells)} cells`, ...layer].join('  ·  ');
}

/** A solution, with all that is needed to draw and to label it. */
export interface Portrait {
  title: string;
  definition: Case;
  problem: Problem;
  adapter: string;
  fields: Fields;
  exact?: Partial<Fields>;
}

function figureOf({ title, definition, adapter, fields }: Portrait, rows: Panel[][]): Figure {
  return {
    title,
    subtitle: [caption(definition, fields.time), describeScheme(definition), adapter].join('  ·  '),
    rows,
  };
}

function quantityPanel({ problem, fields, exact = {} }: Portrait, name: QuantityName): Panel {
  const [{ grid }, { title, look }] = [problem, quantityOf(name)];
  const valuesOf = (source: Partial<Fields>): Float64Array | undefined => evaluateQuantity(name, problem, source);
  if (grid.cells.length > 1) return heatMap(grid, title, valuesOf(fields)!, look);
  return profile(grid, title, [
    { label: 'computed', y: valuesOf(fields) },
    { ...EXACT_LINE, y: valuesOf(exact) },
  ]);
}

/** The density, or its deviation where the density itself would look flat, and the motion. */
export function resultFigure(portrait: Portrait): Figure {
  const { lowest, highest } = extent(portrait.fields.density);
  const motion: QuantityName[] = portrait.definition.grid.cells.length === 1 ? ['u1'] : ['speed', 'vorticity'];
  const names: QuantityName[] = [highest - lowest > 0.01 * highest ? 'density' : 'densityDeviation', ...motion];
  const dyes = portrait.problem.tracers.map((name): QuantityName => `tracer:${name}`);
  return figureOf(portrait, inRows([...names, ...dyes].map((name) => quantityPanel(portrait, name))));
}

export interface Rivals {
  gpu: Float64Array;
  cpu: Float64Array;
  exact?: Float64Array;
}

export function rivalLines({
  gpu,
  cpu,
  exact,
}: Record<'gpu' | 'cpu', ArrayLike<number>> & { exact?: ArrayLike<number> }): Parameters<typeof profile>[2] {
  return [
    { label: 'GPU', y: gpu },
    { label: 'CPU', y: cpu, dashed: true },
    { ...EXACT_LINE, y: exact },
  ];
}

/** The GPU and the CPU on one scale, and their difference. */
export function rivalPanels(grid: Grid, name: QuantityName, rivals: Rivals, slice = middleSlice(grid)): Panel[] {
  const { title, look } = quantityOf(name);
  const difference = rivals.gpu.map((value, i) => value - rivals.cpu[i]);
  if (grid.cells.length === 1)
    return [profile(grid, title, rivalLines(rivals)), profile(grid, 'GPU − CPU', [{ label: '', y: difference }])];
  const cpu = heatMap(grid, `CPU: ${title}`, rivals.cpu, look, slice);
  return [
    heatMap(grid, `GPU: ${title}`, rivals.gpu, cpu.scale, slice),
    cpu,
    heatMap(grid, 'GPU − CPU', difference, 'signed', slice),
  ];
}

export function comparisonFigure(portrait: Portrait, reference: Fields): Figure {
  const rows = Object.entries(components(portrait.fields)).map(([name, gpu]) => {
    const rivals = { gpu, cpu: components(reference)[name], exact: components(portrait.exact ?? {})[name] };
    return rivalPanels(portrait.definition.grid, name as QuantityName, rivals);
  });
  return figureOf(portrait, rows);
}
