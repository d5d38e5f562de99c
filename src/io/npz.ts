import { errorFields } from '../analysis/norms';
import type { Field } from '../common/field';
import { evaluateQuantity } from '../cpu/quantities';
import { EDGE_NAMES } from '../case/combinations';
import { meanName } from '../model/averages';
import { FLOOD_FIELDS, FLOW_FIELDS, SOLID_FIELDS, WATER_FORMS, type Fields } from '../model/fields';
import { AXIS_NAMES, centres, edges, isStretched, type Grid } from '../model/grid';
import type { Model } from '../model/model';
import { derivedQuantityNames, quantityOf, type Plane, type QuantityName } from '../model/quantities';
import type { Problem } from '../scheme/problem';
import { piecesOf } from './bytes';
import { npyHeader } from './npy';
import { zipStream } from './zip';

/** Of the arrays in a result file. */
export const RESULT_VERSION = 1;

/** An array in C order, whose values may come in several parts. */
export interface NamedArray {
  name: string;
  shape: number[];
  parts: Field[];
}

export function bytesOf(field: Field): Uint8Array {
  return new Uint8Array(field.buffer, field.byteOffset, field.byteLength);
}

/** NumPy's archive, as a stream, with any text files beside the arrays. */
export function npzStream(arrays: NamedArray[], texts: Record<string, string> = {}): ReadableStream<Uint8Array> {
  return zipStream([
    ...Object.entries(texts).map(([name, text]) => ({ name, pieces: [new TextEncoder().encode(text)] })),
    ...arrays.map(({ name, shape, parts }) => ({
      name: `${name}.npy`,
      pieces: [npyHeader(shape, parts[0].BYTES_PER_ELEMENT), ...parts.flatMap((part) => [...piecesOf(part)])],
    })),
  ]);
}

/** The planes normal to x, y and z, turned so that a right-handed curl comes out with its sign. */
const NORMAL_PLANES: Plane[] = [
  [1, 2],
  [2, 0],
  [0, 1],
];

/** A quantity that depends on the plane in view is, in 3D, a vector. */
function derivedField(name: QuantityName, problem: Problem, fields: Fields): Float64Array | Float64Array[] {
  const isVector = problem.grid.cells.length === 3 && typeof quantityOf(name).formula === 'function';
  return isVector
    ? NORMAL_PLANES.map((plane) => evaluateQuantity(name, problem, fields, plane)!)
    : evaluateQuantity(name, problem, fields)!;
}

/** What varies of the state at rest. A tracer keeps its name, even if that is one of these. */
function groundOf({ rest, tracers }: Problem, { bed }: Fields): Record<string, Float64Array> {
  if (bed) return { bed };
  return rest && !tracers.includes('referenceDensity') ? { referenceDensity: new Float64Array(rest) } : {};
}

/**
 * The fields, tracers and marks of a flood; or those of them, and the derived quantities, that are `wanted`; the terrain and the bodies; and the errors against `exact`. They are indexed `[z][y][x]`,
 * with a vector's component first.
 */
export function fieldArrays(
  problem: Problem,
  fields: Fields,
  wanted?: string[],
  exact: Partial<Fields> = {},
): NamedArray[] {
  const shape = problem.grid.cells.toReversed();
  const names = [...FLOW_FIELDS, ...(problem.water ? WATER_FORMS : [])];
  const arraysOf = (source: Fields): (readonly [string, Float64Array | Float64Array[]])[] =>
    [...names.map((name) => [name, source[name]!] as const), ...Object.entries(source.tracers)].filter(
      ([name]) => wanted?.includes(name) ?? true,
    );
  // A tracer keeps its name, even if that is a quantity's.
  const derived = derivedQuantityNames(problem).filter(
    (name) => wanted?.includes(name) && !problem.tracers.includes(name),
  );
  return [
    ...arraysOf(fields),
    ...Object.entries(groundOf(problem, fields)),
    ...[...SOLID_FIELDS, ...FLOOD_FIELDS.filter((name) => wanted?.includes(name) ?? true)].flatMap((name) =>
      fields[name] && !(name in fields.tracers) ? [[name, fields[name]] as const] : [],
    ),
    ...(fields.mean ? arraysOf(fields.mean) : []).map(([name, values]) => [meanName(name), values] as const),
    ...Object.entries(errorFields(fields, exact)).filter(([name]) => !(name in fields.tracers)),
    ...derived.map((name) => [name, derivedField(name, problem, fields)] as const),
  ].map(([name, values]) =>
    Array.isArray(values)
      ? { name, shape: [values.length, ...shape], parts: values }
      : { name, shape, parts: [values] },
  );
}

/** What the deviations in a result refer to. */
export function referencesOf({ gas: { mach, gamma, referenceDensity }, rest, water }: Model): Record<string, number> {
  return {
    mach,
    gamma,
    ...(!rest && { referenceDensity }),
    ...(water && { gravity: water.gravity, level: water.level }),
  };
}

/** The edges of the cells along each axis, if they cannot be told from the centres. */
export function edgeArrays(grid: Grid): NamedArray[] {
  return isStretched(grid)
    ? grid.cells.map((n, axis) => ({ name: EDGE_NAMES[axis], shape: [n + 1], parts: [edges(grid, axis)] }))
    : [];
}

export function resultArrays(
  problem: Problem,
  fields: Fields,
  wanted?: string[],
  exact?: Partial<Fields>,
): NamedArray[] {
  const { grid } = problem;
  const scalar = (name: string, value: number): NamedArray => ({ name, shape: [], parts: [Float64Array.of(value)] });
  return [
    scalar('formatVersion', RESULT_VERSION),
    scalar('time', fields.time),
    // A tracer keeps its name, even if that is one of these.
    ...Object.entries(referencesOf(problem)).flatMap(([name, value]) =>
      problem.tracers.includes(name) ? [] : [scalar(name, value)],
    ),
    ...grid.cells.map((n, axis) => ({ name: AXIS_NAMES[axis], shape: [n], parts: [centres(grid, axis)] })),
    ...edgeArrays(grid),
    ...fieldArrays(problem, fields, wanted, exact),
  ];
}
