import { InputError } from '../common/errors';
import type { Field } from '../common/field';
import { formatNumber } from '../common/format';
import { memoisedWeakly } from '../common/memoised';
import { relianceOn } from '../expression/parts';
import { evaluateRows, rowEvaluator, type RowVariable } from '../expression/rows';
import type { SeriesTable, Table } from '../expression/tables';
import { dependencies, tablesIn, type Definition, type Expression, type Program } from '../expression/tree';
import { isExcused, type Cover } from './cover';
import { cellCount, centres, describeCell, type Grid } from './grid';

export type FieldFunction = (x: number, y: number, z: number, t: number) => number;

/** Fields that are given as functions of space and time, such as the components of a force. */
export interface Formulas {
  /** The names that the expressions may use beside x, y, z and t. */
  definitions: Definition[];
  /** `place` names a component in errors. Only a program can give a function, which cannot be sent to a page. */
  components: { place: string; given: Expression | FieldFunction | Field }[];
}

export function expressionsOf({ components }: Formulas): Expression[] {
  return components.flatMap(({ given }) => ('kind' in given ? [given] : []));
}

export function tablesOf(formulas: Formulas): Table[] {
  return tablesIn({ trees: expressionsOf(formulas), definitions: formulas.definitions });
}

export function seriesIn(formulas: Formulas): SeriesTable[] {
  return tablesOf(formulas).filter((table) => table.kind === 'series');
}

/** A JavaScript function may use t, for all that we can tell. */
export function variesInTime(formulas: Formulas): boolean {
  const { freeVariables } = dependencies(expressionsOf(formulas), formulas.definitions);
  return freeVariables.has('t') || formulas.components.some(({ given }) => typeof given === 'function');
}

/** Evaluates a program in f64 at the cell centres. An axis that the grid lacks has the coordinate 0. It may also name the `arrays`. */
export function evaluateOn(
  grid: Grid,
  { trees, definitions }: Program,
  time: number,
  arrays: Record<string, Float64Array> = {},
): Float64Array[] {
  const [xs, ys = [0], zs = [0]] = grid.cells.map((_, axis) => centres(grid, axis));
  const rowsOf = Object.entries(arrays).map(([name, values]) => [
    name,
    (row: number) => values.subarray(row * xs.length, (row + 1) * xs.length),
  ]);
  const place: Record<string, RowVariable> = {
    x: () => xs,
    y: (row) => ys[row % ys.length],
    z: (row) => zs[Math.floor(row / ys.length)],
  };
  return evaluateRows(
    trees,
    definitions,
    { ...place, t: () => time, ...Object.fromEntries(rowsOf) },
    { columns: xs.length, rows: ys.length * zs.length },
  );
}

/** The same for a function. */
export function evaluateFunction(grid: Grid, given: FieldFunction, time: number): Float64Array {
  const [xs, ys = [0], zs = [0]] = grid.cells.map((_, axis) => centres(grid, axis));
  return new Float64Array(cellCount(grid)).map((_, cell) => {
    const row = Math.floor(cell / xs.length);
    return given(xs[cell % xs.length], ys[row % ys.length], zs[Math.floor(row / ys.length)], time);
  });
}

const hasGaps = memoisedWeakly((values: Field) => ({ any: values.some(Number.isNaN) }));

/** Throws if a component needs a raster where that has no data. Its value need not show it, as a comparison hides a NaN. */
function checkGaps(grid: Grid, { definitions, components }: Formulas, time: number, cover?: Cover): void {
  for (const { place, given } of components) {
    if (!('kind' in given)) continue;
    const program = { trees: [given], definitions };
    for (const table of tablesIn(program)) {
      if (table.kind !== 'raster' || !table.values || !hasGaps(table.values).any) continue;
      const [values] = evaluateOn(grid, { trees: [table], definitions: [] }, time);
      const isGap = (cell: number): boolean => Number.isNaN(values[cell]) && !isExcused(cover, cell, NaN);
      if (!values.some((_, cell) => isGap(cell))) continue;
      const [reliance] = evaluateOn(grid, relianceOn(table.name, program), time);
      const gap = reliance.findIndex((relies, cell) => relies === 1 && isGap(cell));
      if (gap >= 0)
        throw new InputError(
          `${place} needs the raster ${table.name}, which has no data in ${describeCell(grid, gap)}. To fill its gaps, write known(${table.name}) ? ${table.name} : …`,
        );
    }
  }
}

/** Evaluates each component in that way, and throws if one is no number. Under a `cover` it need not hold. */
export function sample(grid: Grid, formulas: Formulas, time: number, cover?: Cover): Float64Array[] {
  checkGaps(grid, formulas, time, cover);
  const evaluated = evaluateOn(grid, { trees: expressionsOf(formulas), definitions: formulas.definitions }, time);
  return formulas.components.map(({ place, given }) => {
    const field =
      typeof given === 'function'
        ? evaluateFunction(grid, given, time)
        : 'kind' in given
          ? evaluated.shift()!
          : new Float64Array(given);
    for (let cell = 0; cell < field.length; cell++) {
      if (isExcused(cover, cell, field[cell])) field[cell] = 0;
      if (Number.isFinite(field[cell])) continue;
      const when = time === 0 ? '' : `, t = ${formatNumber(time)}`;
      throw new InputError(`${place} is ${field[cell]} in ${describeCell(grid, cell)}${when}`);
    }
    return field;
  });
}

/** The search for a body's surface asks for a few points at a time, thousands of times. */
const evaluatorOf = memoisedWeakly((formulas: Formulas) => rowEvaluator(expressionsOf(formulas), formulas.definitions));

/** Evaluates each component at t = 0 at any points, which are given as one array of coordinates an axis. */
export function sampleAt(points: Float64Array[], formulas: Formulas): Float64Array[] {
  const [x, y, z] = [0, 1, 2].map((axis) => () => points[axis] ?? 0);
  const shape = { rows: 1, columns: points[0].length };
  const evaluated = evaluatorOf(formulas)({ x, y, z, t: () => 0 }, shape);
  return formulas.components.map(({ given }) =>
    typeof given === 'function'
      ? points[0].map((first, i) => given(first, points[1]?.[i] ?? 0, points[2]?.[i] ?? 0, 0))
      : evaluated.shift()!,
  );
}
