import { bisectLeft, bisectRight, maxIndex, minIndex } from 'd3-array';
import { concatenated, extent, largestMagnitude } from '../common/field';
import { evaluateRows } from '../expression/rows';
import type { Table } from '../expression/tables';
import { dependencies, isTable, type Expression } from '../expression/tree';
import type { Cover } from './cover';
import { expressionsOf, sample, seriesIn, tablesOf, variesInTime, type Formulas } from './formulas';
import { cellCount, centres, scaledCells, type Grid } from './grid';

/** Some functions of time alone, which between them show when a field changes. */
export interface Signals {
  /** How many samples over a run it can afford. A feature that is shorter than their spacing may be missed. */
  density: number;
  /** The values of each signal at these times. */
  at(times: Float64Array): Float64Array[];
}

/** The parts of a formula that depend on time alone are sampled so many times over a run. */
export const CLOCK_SAMPLES = 2 ** 18;

/** The field is watched at so many points. */
const PROBES = 32;

/** Steps that are irrational, and unrelated, do not fall in with any period. */
const IRRATIONAL_STEPS = [0.6180339887, 0.4142135624, 0.7320508076];

/** The largest parts of the expressions that depend on t alone. They show a pulse wherever in space it acts. */
function clocksOf(formulas: Formulas): Expression[] {
  const clocks: Expression[] = [];
  const uses = new Map(['x', 'y', 'z', 't'].map((name) => [name, { time: name === 't', space: name !== 't' }]));
  const visit = (node: Expression): { time: boolean; space: boolean } => {
    if (isTable(node)) return { time: node.kind === 'series', space: node.kind === 'raster' };
    if (node.kind !== 'operation')
      return node.kind === 'variable' ? uses.get(node.name)! : { time: false, space: false };
    const parts = node.operands.map(visit);
    const space = parts.some((part) => part.space);
    if (space) clocks.push(...node.operands.filter((_, i) => parts[i].time && !parts[i].space));
    return { time: parts.some((part) => part.time), space };
  };
  const expressions = expressionsOf(formulas);
  for (const [name, expression] of dependencies(expressions, formulas.definitions).needed)
    uses.set(name, visit(expression));
  const uniform = expressions.filter((expression) => {
    const { time, space } = visit(expression);
    return time && !space;
  });
  return [...uniform, ...clocks];
}

/** The parts of a field that depend on time alone, which are cheap to sample densely; and its values at a few cells. */
export function signalsOf(grid: Grid, formulas: Formulas): Signals[] {
  const places = grid.cells.map((n, axis) => {
    const all = centres(grid, axis);
    return Array.from({ length: PROBES }, (_, k) => all[Math.floor(n * ((0.5 + k * IRRATIONAL_STEPS[axis]) % 1))]);
  });
  const [x, y, z] = [0, 1, 2].map((axis) => (probe: number) => places[axis]?.[probe] ?? 0);
  const evaluate = (expressions: Expression[], rows: number, times: Float64Array): Float64Array[] =>
    evaluateRows(
      expressions,
      formulas.definitions,
      { x, y, z, t: () => times },
      { rows, columns: times.length },
    ).flatMap((values) =>
      Array.from({ length: rows }, (_, row) => values.subarray(row * times.length, (row + 1) * times.length)),
    );
  const called = (times: Float64Array): Float64Array[] =>
    formulas.components.flatMap(({ given }) =>
      typeof given === 'function' ? places[0].map((_, k) => times.map((time) => given(x(k), y(k), z(k), time))) : [],
    );
  const clocks = clocksOf(formulas);
  const probed = expressionsOf(formulas).filter((expression) => {
    const { freeVariables } = dependencies([expression], formulas.definitions);
    return freeVariables.has('t') && freeVariables.size > 1;
  });
  return [
    { density: CLOCK_SAMPLES, at: (times) => evaluate(clocks, 1, times) },
    { density: 2 ** 14, at: (times) => [...evaluate(probed, PROBES, times), ...called(times)] },
  ];
}

/** From `start` to `start` + `span`, both included. */
export function evenTimes(start: number, span: number, intervals: number): Float64Array {
  return new Float64Array(intervals + 1).map((_, i) => start + (span * i) / intervals);
}

/** The times of the rows of the series among some tables, in order. Between them those are straight. */
export function knotsOf(tables: Table[]): Float64Array {
  const rows = tables.flatMap((table) => (table.kind === 'series' && table.rows) || []);
  return Float64Array.from(new Set(rows.map(([time]) => time))).sort();
}

export function knotsWithin(knots: Float64Array, start: number, end: number): Float64Array {
  return knots.subarray(bisectRight(knots, start), bisectLeft(knots, end));
}

/** Some times in order, with the knots that lie among them. No spike of a series can hide from those. */
export function withKnots(times: Float64Array, knots: Float64Array): Float64Array {
  const added = knotsWithin(knots, times[0], times[times.length - 1]);
  return added.length > 0 ? concatenated([times, added]).sort() : times;
}

/** What a scan of the whole run has shown of one signal. */
export interface Shape {
  range: number;
  /** Rounding, which is no bend. */
  noise: number;
  /** How long it stays up or down: the width of a pulse, say. */
  dwell: number;
  /** How many times it goes through its range. */
  swings: number;
}

/** The samples are evenly spaced, unless their `times` are given. */
export function shapeOf(samples: Float64Array, duration: number, times?: Float64Array): Shape {
  // A part of a formula may be undefined where the whole does not use it.
  const values = samples.filter(Number.isFinite);
  const { lowest, highest } = extent(values);
  const spans = times
    ?.map((time, i) => (times[i + 1] ?? time) - (times[i - 1] ?? time))
    .filter((_, i) => Number.isFinite(samples[i]));
  let above = 0;
  let below = 0;
  let total = 0;
  let variation = 0;
  values.forEach((value, i) => {
    const weight = spans ? spans[i] : 1;
    above += weight * (value - lowest);
    below += weight * (highest - value);
    total += weight;
    variation += Math.abs(value - values[Math.max(0, i - 1)]);
  });
  const dwell = (duration * Math.min(above, below)) / (total * variation) || 0;
  return {
    range: highest - lowest,
    noise: 1e-9 * Math.max(highest, -lowest),
    dwell,
    swings: variation / (highest - lowest) || 0,
  };
}

/** How `scan` looks: at so many times and peaks of signals, on a grid of at most this side. */
const SEARCH = { times: 24, peaks: 6, side: 48 };

function peakTimes(signals: Signals, end: number, knots: Float64Array): number[] {
  const times = withKnots(evenTimes(0, end, signals.density), knots);
  const peaks = signals.at(times).map((values) => {
    const size = largestMagnitude(values);
    return { size, time: times[values.findIndex((value) => Math.abs(value) === size)] };
  });
  return peaks
    .filter(({ size }) => Number.isFinite(size))
    .sort((a, b) => b.size - a.size)
    .slice(0, SEARCH.peaks)
    .map(({ time }) => time);
}

/** Times up to `end` at which the formulas are likely to show their extremes. */
export function tellingTimes(grid: Grid, formulas: Formulas, end: number): number[] {
  if (!variesInTime(formulas)) return [0];
  const scattered = Array.from({ length: SEARCH.times }, (_, k) => end * ((k * IRRATIONAL_STEPS[0]) % 1));
  const series = seriesIn(formulas);
  const knots = knotsOf(series);
  const times = withKnots(Float64Array.of(0, end), knots);
  const extremes = evaluateRows(series, [], { t: () => times }, { rows: 1, columns: times.length }).flatMap(
    (values) => [times[minIndex(values)], times[maxIndex(values)]],
  );
  return [...scattered, ...extremes, ...signalsOf(grid, formulas).flatMap((signals) => peakTimes(signals, end, knots))];
}

/** Calls `take` with the formulas' values at telling times up to `end`, on so many cells: a coarser grid where that will do. */
export function scan<Found>(
  { grid, solids }: { grid: Grid; solids?: Cover },
  formulas: Formulas,
  end: number,
  take: (values: Float64Array[], cells: number, time: number) => Found,
): Found[] {
  const coarsens =
    !solids &&
    !grid.focus &&
    Math.max(...grid.cells) > SEARCH.side &&
    !formulas.components.some(({ given }) => ArrayBuffer.isView(given)) &&
    !tablesOf(formulas).some(({ kind }) => kind === 'raster');
  const coarse = coarsens ? { ...grid, cells: scaledCells(grid, SEARCH.side) } : grid;
  return tellingTimes(grid, formulas, end).map((time) =>
    take(sample(coarse, formulas, time, solids), cellCount(coarse), time),
  );
}
