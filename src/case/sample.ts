import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { CONSTANTS, type Evaluator } from '../expression/functions';
import { compileExpression, NAME } from '../expression/parse';
import { cellCount, centres, describeCell, type Grid } from '../model/grid';
import type { FieldSource } from './schema';

const VARIABLES = ['x', 'y', 'z', 't', 'mach', 'gamma', 'viscosity'];

/** A field from a NumPy file: `rho.npy`, `start.npz` or `start.npz#array`. No expression looks like this. */
export const FILE_REFERENCE = /^(.+\.np[yz])(?:#(.+))?$/i;

const MOST_DEFINITIONS = 200;

/** What expressions may refer to: a case, or as much of one as its force needs. */
export interface Scope {
  grid: Grid;
  mach: number;
  gamma: number;
  viscosity?: number;
  let?: Record<string, string | number>;
}

/** Fields by key: scalars, or vectors with one entry an axis. */
type Sources<Key extends string> = Partial<Record<Key, FieldSource | FieldSource[]>>;

/** Their values at the cell centres. A scalar has one component. */
export type Samples<Key extends string> = Partial<Record<Key, Float64Array[]>>;

interface Component<Key> {
  key: Key;
  place: string;
  evaluate: (values: Float64Array, cell: number) => number;
}

function compileDefinitions(scope: Scope): { names: string[]; evaluators: Evaluator[] } {
  const names = [...VARIABLES];
  if (Object.keys(scope.let ?? {}).length > MOST_DEFINITIONS)
    throw new InputError(`let may have at most ${MOST_DEFINITIONS} names`);
  const evaluators = Object.entries(scope.let ?? {}).map(([name, source]) => {
    if (!NAME.test(name)) throw new InputError(`let: "${name}" is no name; use letters, digits and _, a letter first`);
    if (names.includes(name) || CONSTANTS.has(name))
      throw new InputError(`let.${name}: this name is built in; choose another`);
    const evaluate = compileExpression(String(source), [...names], `let.${name}`);
    names.push(name);
    return evaluate;
  });
  return { names, evaluators };
}

function compileField(
  source: FieldSource,
  names: string[],
  place: string,
  cells: number,
): Component<string>['evaluate'] {
  if (typeof source === 'function') return (values) => source(values[0], values[1], values[2], values[3]);
  if (typeof source === 'string' && FILE_REFERENCE.test(source)) {
    return () => {
      throw new InputError(`${place} names a file. Only the command reads files, and only for initial and tracers`);
    };
  }
  if (typeof source !== 'object') return compileExpression(String(source), names, place);
  if (source.length !== cells)
    throw new InputError(`${place} has ${source.length} values, but the grid has ${cells} cells`);
  return (_, cell) => source[cell];
}

/** Throws if an expression is broken. `prefix` names the group of keys in errors. */
export function compileSources<Key extends string>(
  scope: Scope,
  prefix: string,
  sources: Sources<Key>,
): Component<Key>[] {
  const { names } = compileDefinitions(scope);
  return (Object.entries(sources) as [Key, Sources<Key>[Key]][]).flatMap(([key, given]) =>
    ([given ?? []].flat() as FieldSource[]).map((source, axis) => {
      const place = `${prefix}${key}${Array.isArray(given) ? `[${axis}]` : ''}`;
      return { key, place, evaluate: compileField(source, names, place, cellCount(scope.grid)) };
    }),
  );
}

/** Whether any of them names `t`, itself or through `let`. A function may. */
export function dependsOnTime(scope: Scope, sources: FieldSource[]): boolean {
  const moving = new Set(['t']);
  const moves = (source: FieldSource): boolean =>
    typeof source === 'function' ||
    (typeof source === 'string' && source.split(/[^\p{L}\d_]+/u).some((word) => moving.has(word)));
  for (const [name, source] of Object.entries(scope.let ?? {})) if (moves(source)) moving.add(name);
  return sources.some(moves);
}

/** Evaluates in f64 at the cell centres. An axis that the grid lacks has the coordinate 0. */
export function sample<Key extends string>(
  scope: Scope,
  prefix: string,
  sources: Sources<Key>,
  time = 0,
): Samples<Key> {
  const { grid, mach, gamma, viscosity = 0 } = scope;
  const { names, evaluators } = compileDefinitions(scope);
  const components = compileSources(scope, prefix, sources);
  if (components.length === 0) return {};
  const fields = components.map(() => new Float64Array(cellCount(grid)));
  const [xs, ys = [0], zs = [0]] = grid.cells.map((_, axis) => centres(grid, axis));
  const values = new Float64Array(names.length);
  values.set([0, 0, 0, time, mach, gamma, viscosity]);

  let cell = 0;
  for (values[2] of zs) {
    for (values[1] of ys) {
      for (values[0] of xs) {
        for (let i = 0; i < evaluators.length; i++) values[VARIABLES.length + i] = evaluators[i](values);
        for (let i = 0; i < components.length; i++) fields[i][cell] = components[i].evaluate(values, cell);
        cell++;
      }
    }
  }

  const samples: Samples<Key> = Object.create(null);
  components.forEach(({ key, place }, i) => {
    const bad = fields[i].findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw new InputError(
        `${place} is ${fields[i][bad]} in ${describeCell(grid, bad)}${time === 0 ? '' : `, t = ${formatNumber(time)}`}`,
      );
    (samples[key] ??= []).push(fields[i]);
  });
  return samples;
}
