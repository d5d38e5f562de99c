import { InputError } from '../errors';
import { formatNumber } from '../format';
import { cellCount, centres, describeCell } from '../scheme/grid';
import type { Case } from './case';
import { compileExpression, NAME } from './expression';
import { CONSTANTS, type Evaluator } from './expression-functions';
import type { FieldSource, Flow } from './schema';

const VARIABLES = ['x', 'y', 'z', 't', 'mach', 'gamma'];

/** The fields of `initial` or `exact` at the cell centres, as the case gives them. A scalar has one component. */
export type Samples = Partial<Record<keyof Flow, Float64Array[]>>;

interface Component {
  key: keyof Flow;
  place: string;
  evaluate: (values: Float64Array, cell: number) => number;
}

function compileDefinitions(definition: Case): { names: string[]; evaluators: Evaluator[] } {
  const names = [...VARIABLES];
  const evaluators = Object.entries(definition.let ?? {}).map(([name, source]) => {
    if (!NAME.test(name)) throw new InputError(`let: "${name}" is no name; use letters, digits and _, a letter first`);
    if (names.includes(name) || CONSTANTS.has(name))
      throw new InputError(`let.${name}: this name is built in; choose another`);
    const evaluate = compileExpression(String(source), [...names], `let.${name}`);
    names.push(name);
    return evaluate;
  });
  return { names, evaluators };
}

function compileField(source: FieldSource, names: string[], place: string, cells: number): Component['evaluate'] {
  if (typeof source === 'function') return (values) => source(values[0], values[1], values[2], values[3]);
  if (typeof source !== 'object') return compileExpression(String(source), names, place);
  if (source.length !== cells)
    throw new InputError(`${place} has ${source.length} values, but the grid has ${cells} cells`);
  return (_, cell) => source[cell];
}

function compileFlow(definition: Case, part: 'initial' | 'exact', names: string[]): Component[] {
  const entries = Object.entries(definition[part] ?? {}) as [keyof Flow, Flow[keyof Flow]][];
  return entries.flatMap(([key, given]) =>
    [given ?? []].flat().map((source, axis) => {
      const place = `${part}.${key}${Array.isArray(given) ? `[${axis}]` : ''}`;
      return { key, place, evaluate: compileField(source, names, place, cellCount(definition.grid)) };
    }),
  );
}

export function checkExpressions(definition: Case): void {
  const { names } = compileDefinitions(definition);
  compileFlow(definition, 'initial', names);
  compileFlow(definition, 'exact', names);
}

/** Evaluates in f64 at the cell centres. An axis that the grid lacks has the coordinate 0. */
export function sampleFlow(definition: Case, part: 'initial' | 'exact', time: number): Samples {
  const { grid, mach, gamma } = definition;
  const { names, evaluators } = compileDefinitions(definition);
  const components = compileFlow(definition, part, names);
  const fields = components.map(() => new Float64Array(cellCount(grid)));
  const [xs, ys = [0], zs = [0]] = grid.cells.map((_, axis) => centres(grid, axis));
  const values = new Float64Array(names.length);
  values.set([0, 0, 0, time, mach, gamma]);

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

  const samples: Samples = {};
  components.forEach(({ key, place }, i) => {
    const bad = fields[i].findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      const moment = part === 'exact' ? `, t = ${formatNumber(time)}` : '';
      throw new InputError(`${place} is ${fields[i][bad]} in ${describeCell(grid, bad)}${moment}`);
    }
    (samples[key] ??= []).push(fields[i]);
  });
  return samples;
}
