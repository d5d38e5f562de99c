import { filmDepth } from '../analysis/flood';
import { errorFields } from '../analysis/norms';
import type { Case } from '../case/schema';
import { extent, magnitude, type Field } from '../common/field';
import { formatNumber } from '../common/format';
import { evaluateQuantity } from '../cpu/quantities';
import type { Fields } from '../model/fields';
import { isPlainBox } from '../model/model';
import { labelOf, type QuantityName } from '../model/quantities';
import type { Corners } from '../model/regrid';
import { withMoversIn } from '../model/seen-movers';
import { tellingSlice } from '../model/slice';
import type { Problem } from '../scheme/problem';
import { caption, describeScheme } from './captions';
import { closeUpOf } from './close-up';
import { floodMaps, showsGround } from './flood-maps';
import { hasShore, onWater } from './ground';
import { bodyStretches, EXACT_LINE, mapOf, overGround, profile, scaleOf, spreadOf, withBodies } from './panels';
import { colourScale, fluidExtent, type ColourScale } from './plot/colours';
import { inRows, type Figure, type Panel } from './plot/figure';
import type { LinePlot } from './plot/line-plot';
import { GROUND_COLOUR } from './plot/relief';
import { scenePanel } from './scenes';

const WATER_COLOUR = '#bcdcf2';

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
  /** The part of the domain that it shows, if not all. */
  window?: Corners;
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
  { problem, fields, exact = {}, window }: Portrait,
  name: QuantityName,
  title = labelOf(name, 'title', problem.grid.cells.length),
): Panel {
  const { grid } = problem;
  const valuesOf = (source: Partial<Fields>): Float64Array | undefined => {
    const values = evaluateQuantity(name, problem, source);
    return values && withBodies(problem, values);
  };
  const values = valuesOf(fields)!;
  const colours = (seen: Field): ColourScale => scaleOf(problem, name, spreadOf(seen), window !== undefined);
  if (hasShore(problem))
    return overGround(problem, mapOf(problem, title, onWater(problem, name, values, fields.depth), colours, window));
  if (grid.cells.length > 1) return mapOf(problem, title, values, colours, window);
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
  const { problem, fields, window } = portrait;
  const { lowest, highest } = extent(fields.density);
  const showsDensity = highest - lowest > 0.01 * highest && !problem.rest && !(window && problem.bodies.length > 0);
  const motion: QuantityName[] = problem.grid.cells.length === 1 ? ['u1'] : ['speed', 'vorticity'];
  const deviation = isPlainBox(problem) ? 'densityDeviation' : 'pressure';
  const names: QuantityName[] = [showsDensity ? 'density' : deviation, ...motion];
  return names.map((name) => quantityPanel(portrait, name));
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
function errorPanels({ problem, fields, exact = {}, window }: Portrait): Panel[] {
  const { velocityError, surfaceError, densityDeviationError } = errorFields(fields, exact);
  const [title, error] = velocityError
    ? ['Error of the velocity |u − exact|', magnitude(velocityError)]
    : [`Error of the ${surfaceError ? 'surface' : 'density deviation'}`, surfaceError ?? densityDeviationError];
  if (!error) return [];
  const { grid } = problem;
  const values = withBodies(problem, error);
  const colours = (seen: Field): ColourScale => colourScale(fluidExtent(seen), velocityError ? 'size' : 'signed');
  if (hasShore(problem))
    return [
      overGround(problem, mapOf(problem, title, onWater(problem, 'speed', values, fields.depth), colours, window)),
    ];
  return grid.cells.length > 1
    ? [mapOf(problem, title, values, colours, window)]
    : [{ ...profile(grid, title, [{ label: '', y: values }]), bodies: bodyStretches(problem) }];
}

function panelsOf(portrait: Portrait): Panel[] {
  const { problem, fields } = portrait;
  const dyes = problem.tracers.map((name) => quantityPanel(portrait, `tracer:${name}`));
  const panels = [...(problem.water ? waterPanels : gasPanels)(portrait), ...dyes, ...errorPanels(portrait)];
  if (fields.mean) {
    const title = `Mean velocity u₁ from t = ${formatNumber(problem.averageFrom!)}`;
    panels.push(quantityPanel({ ...portrait, fields: fields.mean, exact: {} }, 'u1', title));
  }
  return panels;
}

/** It closes in on bodies. A flood, or a focus without a body, is shown whole as well. */
export function resultFigure(portrait: Portrait): Figure {
  const { definition, problem, fields } = portrait;
  const whole = { ...portrait, problem: withMoversIn(problem, fields) };
  const isFlood = problem.water !== undefined && showsGround(whole);
  const close = {
    ...whole,
    window: isFlood && !problem.grid.focus ? undefined : closeUpOf(problem, definition.time.end),
  };
  const showsBoth = close.window && (isFlood || problem.bodies.length === 0);
  const rows = inRows(panelsOf(showsBoth ? whole : close));
  const further = [showsBoth ? panelsOf({ ...close, isFrame: true }) : [], scenePanels(close)];
  return figureOf(whole, [...rows, ...further.flatMap((panels) => inRows(panels, rows[0].length))]);
}
