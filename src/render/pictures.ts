import { range, sum } from 'd3-array';
import { filmDepth } from '../analysis/flood';
import { components, errorFields } from '../analysis/norms';
import { isWater } from '../case/equations';
import { stencilOf } from '../case/presets';
import type { Case } from '../case/schema';
import { extent, magnitude, type Extent, type Field } from '../common/field';
import { formatCells, formatNumber } from '../common/format';
import { evaluateQuantity } from '../cpu/quantities';
import { isStaggered } from '../case/scheme-choice';
import { fillSolids } from '../model/cover';
import type { Fields } from '../model/fields';
import { centres, describePlace, spacing, type Grid } from '../model/grid';
import { isPlainBox, type Model } from '../model/model';
import { labelOf, quantityOf, type Look, type QuantityName } from '../model/quantities';
import { cutPlane, middleSlice, planeAxes, planeSize, tellingSlice, type Slice } from '../model/slice';
import { describeWaves } from '../model/wave-parameter';
import type { Problem } from '../scheme/problem';
import { floodMaps, showsGround } from './flood-maps';
import { groundUnder, hasShore, onWater } from './ground';
import type { Axis } from './plot/axes';
import { FIRST_CAMERA } from './plot/camera';
import { colourScale, fluidExtent, type ColourScale } from './plot/colours';
import { inRows, type Figure, type Panel } from './plot/figure';
import type { HeatMap } from './plot/heat-map';
import type { LinePlot, Series } from './plot/line-plot';
import type { Scene } from './plot/scene';
import { GROUND_COLOUR } from './plot/relief';
import { gridAxis, marchOnHost, sceneOf } from './scenes';
import { contentsOf, sampledCells, USUAL_SHARE, type Spread, type VolumeView } from './volume/contents';

const WATER_COLOUR = '#bcdcf2';

export { fluidExtent };

export function wholePlane(grid: Grid, slice: Slice): { x: Axis; y: Axis } {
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
  const [width] = spacing(grid);
  const edges = range(grid.cells[0] + 1).filter((i) => isFilled(i - 1) !== isFilled(i));
  return range(0, edges.length, 2).map((k) => ({
    lowest: grid.lower[0] + edges[k] * width,
    highest: grid.lower[0] + edges[k + 1] * width,
  }));
}

/** The vorticity on a body's surface would leave its wake without colour, so the scale ends at this share of it. */
const WAKE_SHARE = 0.25;
const SHEARS: QuantityName[] = ['vorticity', 'vorticityMagnitude', 'qCriterion'];

const MOST_CUT_OFF = 0.05;

/** The colours for a quantity. They cut off no great share of its values, as they would along the walls of a channel. */
export function scaleOf(model: Model, name: QuantityName, { range: whole, samples }: Spread): ColourScale {
  const [{ solids }, { look }] = [model, quantityOf(name)];
  if (name === 'depth' && hasShore(model)) return { ...colourScale(whole, 'size'), map: 'water' };
  const near = colourScale({ lowest: WAKE_SHARE * whole.lowest, highest: WAKE_SHARE * whole.highest }, look);
  const cutOff = (): number => sum(Array.from(samples), (value) => Number(value < near.lowest || value > near.highest));
  return solids && SHEARS.includes(name) && cutOff() <= MOST_CUT_OFF * samples.length ? near : colourScale(whole, look);
}

export function spreadOf(values: Field): Spread {
  return { range: fluidExtent(values), samples: sampledCells(values.length).map((cell) => values[cell]) };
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
  const scale = typeof colours === 'object' ? colours : colourScale(fluidExtent(values), colours);
  return {
    kind: 'heat-map',
    title,
    ...region,
    raster: { ...region, values, columns: planeSize(grid, slice).columns },
    scale,
  };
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

export function describeScheme(definition: Case, isOnFaces = isStaggered(definition)): string {
  const { scheme } = definition;
  const { method, order, shocks, tableau, reconstruction } = scheme;
  if (isOnFaces) return shocks ? 'staggered, shocks' : 'staggered';
  const high =
    stencilOf(definition).flux === 'skew'
      ? 'fast preset'
      : `high order${reconstruction === 'cweno' ? ' with WENO' : ''}`;
  const space = order === 'high' ? high : `slopes ${reconstruction}`;
  const time = `${method === 'explicit' ? 'explicit ' : ''}${typeof tableau === 'object' ? (tableau.name ?? 'own tableau') : tableau}`;
  return [time, space, ...(shocks ? ['shocks'] : [])].join(', ');
}

export function describeSlice(grid: Grid, { normal, layer }: Slice): string {
  return describePlace(grid, normal, centres(grid, normal)[layer]);
}

export function caption(definition: Case, time: number, slice?: Slice): string {
  const { grid, gamma } = definition;
  const state = `t = ${formatNumber(time, 6)}, ${describeWaves(definition)}${isWater(definition) ? '' : `, γ = ${formatNumber(gamma)}`}`;
  const layer = grid.cells.length === 3 && slice ? [`slice ${describeSlice(grid, slice)}`] : [];
  return [state, ...layer, `${formatCells(grid.cells)} cells`].join('  ·  ');
}

/** A solution, with all that is needed to draw and to label it. */
export interface Portrait {
  title: string;
  definition: Case;
  problem: Problem;
  adapter: string;
  fields: Fields;
  exact?: Partial<Fields>;
  /** A frame shows the moment, and leaves out what is kept over the run. */
  isFrame?: boolean;
}

export function figureOf({ title, definition, problem, adapter, fields }: Portrait, rows: Panel[][]): Figure {
  return {
    title,
    subtitle: [
      caption(definition, fields.time, tellingSlice(problem)),
      describeScheme(definition, problem.isStaggered),
      adapter,
    ].join('  ·  '),
    rows,
  };
}

function quantityPanel(
  { problem, fields, exact = {} }: Portrait,
  name: QuantityName,
  title = labelOf(name, 'title', problem.grid.cells.length),
): Panel {
  const { grid } = problem;
  const valuesOf = (source: Partial<Fields>): Float64Array | undefined => {
    const values = evaluateQuantity(name, problem, source);
    return values && withBodies(problem, values);
  };
  const values = valuesOf(fields)!;
  const slice = tellingSlice(problem);
  if (hasShore(problem)) {
    const wet = onWater(problem, name, values, fields.depth);
    return overGround(problem, heatMap(grid, title, wet, scaleOf(problem, name, spreadOf(wet))));
  }
  if (grid.cells.length > 1)
    return heatMap(grid, title, values, scaleOf(problem, name, spreadOf(cutPlane(grid, slice, values))), slice);
  const lines = [
    { label: 'computed', y: values },
    { ...EXACT_LINE, y: valuesOf(exact) },
  ];
  return { ...profile(grid, title, lines), bodies: bodyStretches(problem) };
}

/** Over the bed, in one dimension. */
function sideView({ problem, fields, exact = {} }: Portrait, highest?: Float64Array): LinePlot {
  const { grid, bodies, solids, water } = problem;
  const lines = [
    { label: 'surface', y: fields.surface, fill: WATER_COLOUR },
    {
      label: 'highest surface',
      y: highest?.map((height, cell) => (Number.isNaN(height) ? fields.bed![cell] : height)),
      dashed: true,
      colour: 5,
    },
    { label: 'bed', y: fields.bed, fill: GROUND_COLOUR, colour: 1 },
    { ...EXACT_LINE, y: exact.surface && withBodies(problem, exact.surface) },
  ];
  const isBlocked = (cell: number): boolean =>
    (solids?.owner[cell] || Infinity) <= bodies.length || Boolean(water?.outside?.[cell]);
  return { ...profile(grid, 'Surface and bed', lines), bodies: bodyStretches(problem, isBlocked) };
}

/** In one dimension. A film has no velocity worth showing. */
function floodProfiles(portrait: Portrait): Panel[] {
  const { definition, problem, fields, exact = {}, isFrame } = portrait;
  const film = filmDepth(definition, fields);
  const exactDepth = exact.surface?.map((height, cell) => Math.max(0, height - fields.bed![cell]));
  const flowing = (velocity?: Float64Array[], depth?: Float64Array): Float64Array | undefined =>
    velocity?.[0].map((value, cell) => (depth![cell] > film ? value : 0));
  const depths = [
    { label: 'computed', y: fields.depth },
    { label: 'greatest', y: isFrame ? undefined : fields.maxDepth, dashed: true, colour: 5 },
    { ...EXACT_LINE, y: exactDepth },
  ];
  const velocities = [
    { label: 'computed', y: flowing(fields.velocity, fields.depth) },
    { ...EXACT_LINE, y: flowing(exact.velocity, exactDepth ?? fields.depth) },
  ];
  return [
    sideView(portrait, isFrame ? undefined : fields.maxSurface),
    profile(problem.grid, 'Depth', depths),
    profile(problem.grid, `Velocity, where deeper than ${formatNumber(film, 2)}`, velocities),
  ];
}

/** The surface, or where its height would hide its waves their elevation; the motion; and the terrain, if there is any. */
function waterPanels(portrait: Portrait): Panel[] {
  const { grid, rest, water } = portrait.problem;
  if (showsGround(portrait)) return grid.cells.length > 1 ? floodMaps(portrait) : floodProfiles(portrait);
  const { lowest, highest } = fluidExtent(withBodies(portrait.problem, portrait.fields.surface!));
  const isWavy = lowest <= water!.level && highest >= water!.level;
  const panels = (...names: QuantityName[]): Panel[] => names.map((name) => quantityPanel(portrait, name));
  if (grid.cells.length > 1) return panels(isWavy ? 'elevation' : 'surface', 'speed', rest ? 'depth' : 'vorticity');
  const showsWaves = highest - lowest > 0.1 * (highest - extent(portrait.fields.bed!).lowest);
  return [sideView(portrait), ...panels(showsWaves ? 'froude' : 'elevation', 'u1')];
}

/** The density, or where that would look flat its deviation, or round a body the pressure; and the motion. */
function gasPanels(portrait: Portrait): Panel[] {
  const { problem, fields } = portrait;
  const { lowest, highest } = extent(fields.density);
  const motion: QuantityName[] = problem.grid.cells.length === 1 ? ['u1'] : ['speed', 'vorticity'];
  const deviation = isPlainBox(problem) ? 'densityDeviation' : 'pressure';
  const names: QuantityName[] = [highest - lowest > 0.01 * highest && !problem.rest ? 'density' : deviation, ...motion];
  return names.map((name) => quantityPanel(portrait, name));
}

/** A small run is over so soon that its picture must be quick too. Fog has no edges, and needs fewer. */
function scenePixels({ cells }: Grid, kind: VolumeView['kind']): number {
  return Math.round(Math.min(480, Math.max(320, 8 * Math.max(...cells))) * (kind === 'volume' ? 0.6 : 1));
}

export function scenePanel(
  { problem, fields }: Pick<Portrait, 'problem' | 'fields'>,
  name: QuantityName,
  kind: VolumeView['kind'],
): Scene {
  const values = withBodies(problem, evaluateQuantity(name, problem, fields)!);
  const view = { kind, camera: FIRST_CAMERA, share: USUAL_SHARE };
  const [contents, side] = [contentsOf(name, spreadOf(values), view), scenePixels(problem.grid, kind)];
  return sceneOf(problem.grid, name, view, contents, marchOnHost(problem, values, view, contents, [side, side]));
}

/** The vortices, and the first tracer if there is one; as the app first shows them. */
function scenePanels(portrait: Portrait): Panel[] {
  const { grid, tracers } = portrait.problem;
  if (grid.cells.length < 3 || grid.cells.includes(1)) return [];
  return [
    scenePanel(portrait, 'qCriterion', 'surfaces'),
    scenePanel(portrait, tracers.length > 0 ? `tracer:${tracers[0]}` : 'vorticityMagnitude', 'volume'),
  ];
}

/** Of the velocity, or else of whatever the exact solution gives. */
function errorPanels({ problem, fields, exact = {} }: Portrait): Panel[] {
  const { velocityError, surfaceError, densityDeviationError } = errorFields(fields, exact);
  const [title, error] = velocityError
    ? ['Error of the velocity |u − exact|', magnitude(velocityError)]
    : [`Error of the ${surfaceError ? 'surface' : 'density deviation'}`, surfaceError ?? densityDeviationError];
  if (!error) return [];
  const [{ grid }, values] = [problem, withBodies(problem, error)];
  const look = velocityError ? 'size' : 'signed';
  if (hasShore(problem))
    return [overGround(problem, heatMap(grid, title, onWater(problem, 'speed', values, fields.depth), look))];
  return grid.cells.length > 1
    ? [heatMap(grid, title, values, look, tellingSlice(problem))]
    : [{ ...profile(grid, title, [{ label: '', y: values }]), bodies: bodyStretches(problem) }];
}

export function resultFigure(portrait: Portrait): Figure {
  const { problem, fields } = portrait;
  const dyes = problem.tracers.map((name) => quantityPanel(portrait, `tracer:${name}`));
  const panels = [...(problem.water ? waterPanels : gasPanels)(portrait), ...dyes, ...errorPanels(portrait)];
  if (fields.mean) {
    const title = `Mean velocity u₁ from t = ${formatNumber(problem.averageFrom!)}`;
    panels.push(quantityPanel({ ...portrait, fields: fields.mean, exact: {} }, 'u1', title));
  }
  return figureOf(portrait, [...inRows(panels), ...inRows(scenePanels(portrait), inRows(panels)[0].length)]);
}

export interface Rivals {
  gpu: Float64Array;
  cpu: Float64Array;
  exact?: Float64Array;
  /** Of the water in each. Maps leave out the ground that is dry in both. */
  depths?: (Float64Array | undefined)[];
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
export function rivalPanels(
  model: Model,
  name: QuantityName,
  { exact, depths: [first, second] = [], ...found }: Rivals,
  slice = tellingSlice(model),
): Panel[] {
  const [{ grid }, { look }] = [model, quantityOf(name)];
  const title = labelOf(name, 'title', grid.cells.length, slice.normal);
  const rivals = {
    gpu: withBodies(model, found.gpu),
    cpu: withBodies(model, found.cpu),
    exact: exact && withBodies(model, exact),
  };
  const difference = rivals.gpu.map((value, i) => value - rivals.cpu[i]);
  if (grid.cells.length === 1)
    return [profile(grid, title, rivalLines(rivals)), profile(grid, 'GPU − CPU', [{ label: '', y: difference }])].map(
      (plot) => ({ ...plot, bodies: bodyStretches(model) }),
    );
  const depth = first?.map((value, cell) => Math.max(value, second![cell]));
  const mapOf = (heading: string, values: Float64Array, colours?: ColourScale | Look): HeatMap =>
    overGround(model, heatMap(grid, heading, onWater(model, name, values, depth), colours, slice));
  const cpu = mapOf(`CPU: ${title}`, rivals.cpu, look);
  return [mapOf(`GPU: ${title}`, rivals.gpu, cpu.scale), cpu, mapOf('GPU − CPU', difference, 'signed')];
}

export function comparisonFigure(portrait: Portrait, reference: Fields): Figure {
  const rows = Object.entries(components(portrait.fields)).map(([name, gpu]) => {
    const rivals = { gpu, cpu: components(reference)[name], exact: components(portrait.exact ?? {})[name] };
    return rivalPanels(portrait.problem, name as QuantityName, {
      ...rivals,
      depths: [portrait.fields.depth, reference.depth],
    });
  });
  return figureOf(portrait, rows);
}
