import { range } from 'd3-array';
import type { Extent } from '../../common/field';
import { evaluateQuantity } from '../../cpu/quantities';
import type { Later } from '../../gpu/device/queue';
import { cellCount, placeAt, spacing, type Grid } from '../../model/grid';
import { labelOf, quantityOf } from '../../model/quantities';
import { cellAlong } from '../../model/regrid';
import { planeAxes, planeSize } from '../../model/slice';
import { unitOf } from '../../model/unit-names';
import { landmarksOf } from '../../render/landmarks';
import { bodyStretches, EXACT_LINE, scaleOf, wholePlane } from '../../render/panels';
import { colourScale, drawable, type ColourScale } from '../../render/plot/colours';
import type { Panel } from '../../render/plot/figure';
import { sceneOf } from '../../render/scenes';
import { withUnit } from '../../render/units';
import { contentsOf, SAMPLE_COUNT, sampledCells, type Spread } from '../../render/volume/contents';
import type { BackendSimulation } from '../../simulation';
import { volumeGrid, type Observer, type Reading, type Values } from './observer';
import type { Picture, View } from './protocol';

/** The most points of a line plot, or of the lattice of arrows or streamlines. */
const MOST_POINTS = 8192;

/** The most cells whose values a picture asks for: those points, the samples that set its colours, and the pointer. */
export const MOST_PROBES = MOST_POINTS + SAMPLE_COUNT + 1;

/** Between the points of a lattice, in the page's pixels. */
const LATTICE_GAPS = { arrows: 26, streamlines: 5 };

/** The most pixels of a scene, times the cells across its grid. They keep a frame well short of the time at which a GPU is reset. */
const RAY_BUDGETS = { gpu: 2 ** 27, atRest: 2 ** 24, moving: 2 ** 21 };

/** The values that the last picture found, of which quantity and where. The next one can take its colours from them, and need not wait for its own. */
export interface Memory {
  subject?: string;
  spread?: Spread;
}

export interface Occasion {
  memory: Memory;
  /** Whether the run goes on, so that the picture is soon replaced. */
  isRunning: boolean;
  /** Whether the colours are those of another member, which keeps the memory. */
  follows?: boolean;
}

function evenlySpaced({ lowest, highest }: Extent, count: number): number[] {
  return range(count).map((i) => lowest + ((i + 0.5) / count) * (highest - lowest));
}

/** With what the user has chosen in the place of what suits the field. */
function chosenScale(suited: ColourScale, { quantity, map, range: typed }: View): ColourScale {
  if (typed?.lowest === undefined && typed?.highest === undefined) return { ...suited, map: map ?? suited.map };
  const width = suited.highest - suited.lowest;
  const lowest = typed.lowest ?? (suited.lowest < typed.highest! ? suited.lowest : typed.highest! - width);
  const ends = drawable({
    lowest,
    highest: typed.highest ?? (suited.highest > lowest ? suited.highest : lowest + width),
  });
  const isCentred = Math.abs(ends.lowest + ends.highest) <= 1e-3 * ends.highest;
  const own = colourScale(ends, quantityOf(quantity).look).map;
  return { ...ends, map: map ?? (own === 'diverging' && !isCentred ? 'sequential' : own) };
}

/** The cells of a slice, and the places that they cover. */
function sliceLayout(
  grid: Grid,
  { slice }: View,
): { cellAt(place: number[]): number; centreOf(cell: number): { x: number; y: number }; widths: number[] } {
  const [across, up] = planeAxes(slice);
  const { columns } = planeSize(grid, slice);
  const isLine = grid.cells.length === 1;
  return {
    cellAt: ([x, y]) => cellAlong(grid, across, x) + (isLine ? 0 : columns * cellAlong(grid, up, y)),
    centreOf: (cell) => ({
      x: placeAt(grid, across, (cell % columns) + 0.5),
      y: isLine ? 0.5 : placeAt(grid, up, Math.floor(cell / columns) + 0.5),
    }),
    widths: [across, up].map((axis) => spacing(grid)[axis] ?? 1),
  };
}

/** Its columns and rows. Streamlines gain nothing from more than one point a cell. */
function latticeSize({ lines, window }: View, widths: number[]): number[] {
  if (!lines) return [0, 0];
  const wanted = [window.x, window.y]
    .map(({ lowest, highest }, axis) =>
      Math.min(
        lines.size[axis] / LATTICE_GAPS[lines.kind],
        lines.kind === 'arrows' ? Infinity : (highest - lowest) / widths[axis],
      ),
    )
    .map((count) => Math.max(1, Math.round(count)));
  const thinning = Math.min(1, Math.sqrt(MOST_POINTS / (wanted[0] * wanted[1])));
  return wanted.map((count) => Math.max(1, Math.floor(count * thinning)));
}

/** Reads the values at `cells`, and says which spread the colours are to have. */
async function readWithSpread(
  observer: Observer,
  view: View,
  cells: number[],
  samples: number[],
  { memory, isRunning, follows }: Occasion,
): Promise<Reading & { spread: Spread }> {
  const reading = await observer.read(view, [...cells, ...samples]);
  const subject = JSON.stringify([view.quantity, view.volume ? 'volume' : view.slice]);
  const spreadIn = ({ range: whole, probes }: Values): Spread => ({
    range: whole,
    samples: probes.slice(cells.length).map(({ value }) => value),
  });
  const remembered = memory.subject === subject && (isRunning || follows) ? memory.spread : undefined;
  const values: Later<Values> = async () => {
    const found = await reading.values();
    if (!follows) Object.assign(memory, { subject, spread: spreadIn(found) });
    return found;
  };
  return { ...reading, values, spread: remembered ?? spreadIn(await values()) };
}

async function takeScene(
  simulation: BackendSimulation,
  observer: Observer,
  view: View,
  occasion: Occasion,
): Promise<Later<Picture>> {
  const { quantity, volume, pixels, isMoving } = view;
  const { time } = simulation.progress;
  const grid = volumeGrid(simulation);
  const reading = await readWithSpread(observer, view, [], sampledCells(cellCount(grid)), occasion);
  const { clear, scale } = contentsOf(quantity, reading.spread, volume!);
  const contents = { clear, scale: chosenScale(scale, view) };
  const budget = RAY_BUDGETS[observer.isFast ? 'gpu' : isMoving || occasion.isRunning ? 'moving' : 'atRest'];
  const shrinking = Math.min(
    1,
    2048 / Math.max(...pixels),
    Math.sqrt(budget / (Math.max(...grid.cells) * pixels[0] * pixels[1])),
  );
  const image = await reading.march(
    contents,
    pixels.map((count) => Math.max(2, Math.round(count * shrinking))),
  );
  return async () => {
    await reading.values();
    return { time, clear, panels: [sceneOf(grid, quantity, volume!, contents, await image())] };
  };
}

async function takeMap(
  { problem, progress: { time }, case: definition }: BackendSimulation,
  observer: Observer,
  view: View,
  occasion: Occasion,
): Promise<Later<Picture>> {
  const { grid, solids } = problem;
  const { quantity, window, slice, pointer, lines } = view;
  const { cellAt, centreOf, widths } = sliceLayout(grid, view);
  const whole = wholePlane(grid, slice);
  const plane = planeSize(grid, slice);
  const [columns, rows] = latticeSize(view, widths);
  const cells = evenlySpaced(window.y, rows).flatMap((y) => evenlySpaced(window.x, columns).map((x) => cellAt([x, y])));
  const samples = solids ? sampledCells(plane.columns * plane.rows) : [];
  const reading = await readWithSpread(
    observer,
    view,
    pointer ? [...cells, cellAt(pointer)] : cells,
    samples,
    occasion,
  );
  const scale = chosenScale(scaleOf(problem, quantity, reading.spread), view);
  const raster = await reading.paint(scale);
  return async () => {
    const { probes } = await reading.values();
    const [values, u, v] = (['value', 'u', 'v'] as const).map((key) =>
      Float64Array.from(cells, (_, i) => probes[i][key]),
    );
    const panel: Panel = {
      kind: 'heat-map',
      title: withUnit(labelOf(quantity, 'title', grid.cells.length, slice.normal), unitOf(quantity, problem.water)),
      x: { ...whole.x, ...window.x },
      y: { ...whole.y, ...window.y },
      raster: await raster(),
      scale,
      landmarks: problem.water && landmarksOf(definition),
      lines: lines && { ...window, kind: lines.kind, lattice: { columns, rows, values, u, v } },
    };
    return {
      time,
      slice,
      panels: [panel],
      pointed: pointer && { ...centreOf(cellAt(pointer)), value: probes[cells.length].value },
    };
  };
}

async function takeLine(simulation: BackendSimulation, observer: Observer, view: View): Promise<Later<Picture>> {
  const { problem, progress } = simulation;
  const { quantity, window, slice, pointer, range: typed } = view;
  const { cellAt, centreOf } = sliceLayout(problem.grid, view);
  const cells = [...new Set(evenlySpaced(window.x, MOST_POINTS / 2).map((x) => cellAt([x, 0])))];
  const exact = evaluateQuantity(quantity, problem, simulation.exactFields() ?? {});
  const reading = await observer.read(view, pointer ? [...cells, cellAt(pointer)] : cells);
  return async () => {
    const { probes } = await reading.values();
    const x = cells.map((cell) => centreOf(cell).x);
    const bed = quantity === 'surface' && problem.water?.bed;
    const panel: Panel = {
      kind: 'line-plot',
      title: withUnit(quantityOf(quantity).title, unitOf(quantity, problem.water)),
      x: { ...wholePlane(problem.grid, slice).x, ...window.x },
      y: { label: '', ...typed },
      series: [
        { label: 'computed', x, y: cells.map((_, i) => probes[i].value) },
        ...(bed ? [{ label: 'bed', x, y: cells.map((cell) => bed[cell]) }] : []),
        ...(exact ? [{ ...EXACT_LINE, x, y: cells.map((cell) => exact[cell]) }] : []),
      ],
      bodies: bodyStretches(problem),
    };
    return {
      time: progress.time,
      panels: [panel],
      pointed: pointer && { ...centreOf(cellAt(pointer)), value: probes[cells.length].value },
    };
  };
}

/** Of the simulation as it is now: a scene, a map with its lines, or in one dimension a line plot. */
export function takePicture(
  simulation: BackendSimulation,
  observer: Observer,
  view: View,
  occasion: Occasion,
): Promise<Later<Picture>> {
  const take = view.volume ? takeScene : simulation.problem.grid.cells.length > 1 ? takeMap : takeLine;
  return take(simulation, observer, view, occasion);
}
