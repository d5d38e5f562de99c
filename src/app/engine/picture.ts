import { range } from 'd3-array';
import type { Extent } from '../../common/field';
import { evaluateQuantity } from '../../cpu/quantities';
import { spacing } from '../../model/grid';
import { quantityOf } from '../../model/quantities';
import { planeAxes, planeSize } from '../../model/slice';
import { bodyStretches, EXACT_LINE, scaleOf, wholePlane } from '../../render/pictures';
import { shareOf } from '../../render/plot/axes';
import type { Panel } from '../../render/plot/figure';
import type { BackendSimulation } from '../../simulation';
import type { Observer } from './observer';
import type { Picture, View } from './protocol';

/** The most cells whose values a picture asks for: a line plot's points or the arrows, and the pointer. */
export const MOST_PROBES = 4096;

function evenlySpaced({ lowest, highest }: Extent, count: number): number[] {
  return range(count).map((i) => lowest + ((i + 0.5) / count) * (highest - lowest));
}

/** A heat map with its arrows, or in one dimension a line plot. */
export async function takePicture(simulation: BackendSimulation, observer: Observer, view: View): Promise<Picture> {
  const { grid } = simulation.problem;
  const { window, slice, pointer } = view;
  const { title } = quantityOf(view.quantity);
  const whole = wholePlane(grid, slice);
  const { columns, rows } = planeSize(grid, slice);
  const indexAlong = (axis: Extent, count: number, value: number): number =>
    Math.min(count - 1, Math.max(0, Math.floor(count * shareOf(axis, value))));
  const cellAt = ([x, y]: number[]): number => indexAlong(whole.x, columns, x) + columns * indexAlong(whole.y, rows, y);
  const [width, height = 1] = planeAxes(slice).map((axis) => spacing(grid)[axis]);
  const centreOf = (cell: number): { x: number; y: number } => ({
    x: whole.x.lowest + ((cell % columns) + 0.5) * width,
    y: whole.y.lowest + (Math.floor(cell / columns) + 0.5) * height,
  });

  const isLine = grid.cells.length === 1;
  const [across, up] = isLine ? [MOST_PROBES - 1, 1] : (view.arrows ?? [0, 0]).map((count) => Math.min(63, count));
  const points = evenlySpaced(window.y, up).flatMap((y) => evenlySpaced(window.x, across).map((x) => [x, y]));
  const cells = isLine ? [...new Set(points.map(cellAt))] : points.map(cellAt);
  const reading = await observer.readSlice(view, pointer ? [...cells, cellAt(pointer)] : cells);
  const probes = reading.probes.slice(0, cells.length);
  const x = { ...whole.x, ...window.x };

  let panel: Panel;
  if (isLine) {
    const exact = evaluateQuantity(view.quantity, simulation.problem, simulation.exactFields() ?? {});
    const places = cells.map((cell) => centreOf(cell).x);
    const bed = view.quantity === 'surface' && simulation.problem.water?.bed;
    const series = [
      { label: 'computed', x: places, y: probes.map(({ value }) => value) },
      ...(bed ? [{ label: 'bed', x: places, y: cells.map((cell) => bed[cell]) }] : []),
      ...(exact ? [{ ...EXACT_LINE, x: places, y: cells.map((cell) => exact[cell]) }] : []),
    ];
    panel = { kind: 'line-plot', title, x, y: { label: '' }, series, bodies: bodyStretches(simulation.problem) };
  } else {
    const scale = view.heldScale ?? scaleOf(simulation.problem, view.quantity, reading.range);
    const arrows = probes.map(({ u, v }, i) => ({ x: points[i][0], y: points[i][1], u, v }));
    panel = {
      kind: 'heat-map',
      title,
      x,
      y: { ...whole.y, ...window.y },
      raster: await reading.raster(scale),
      scale,
      arrows,
    };
  }
  const pointed = pointer && { ...centreOf(cellAt(pointer)), value: reading.probes[cells.length].value };
  return { time: simulation.progress.time, panels: [panel], pointed };
}
