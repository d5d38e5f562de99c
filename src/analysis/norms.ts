import type { Field } from '../common/field';
import type { Fields } from '../model/fields';
import { cellSizes, type Grid } from '../model/grid';

/** L¹ and L² are means over the volume of the fluid cells. */
export interface Norms {
  l1: number;
  l2: number;
  linf: number;
}

export const NORM_NAMES = ['l1', 'l2', 'linf'] as const;

/** Norms by kind and then by component, such as `l1.u1`. */
export type ErrorTable = Record<keyof Norms, Record<string, number>>;

function differenceNorms(field: Field, reference: Field, solid?: Field, weights?: Field): Norms {
  let sum = 0;
  let squares = 0;
  let linf = 0;
  let volume = 0;
  for (let i = 0; i < field.length; i++) {
    if (solid?.[i]) continue;
    const size = Math.abs(field[i] - reference[i]);
    const weight = weights?.[i] ?? 1;
    volume += weight;
    sum += weight * size;
    squares += weight * size * size;
    linf = Math.max(linf, size);
  }
  return { l1: sum / volume, l2: Math.sqrt(squares / volume), linf };
}

/** The scalar fields that describe a solution, by name: `u1`, `u2`, `u3`, `densityDeviation` or in water `surface`, and `tracer:NAME`. */
export function components({
  velocity = [],
  densityDeviation,
  surface,
  tracers = {},
}: Partial<Fields>): Record<string, Float64Array> {
  return {
    ...Object.fromEntries(velocity.map((component, axis) => [`u${axis + 1}`, component])),
    ...(surface ? { surface } : densityDeviation && { densityDeviation }),
    ...Object.fromEntries(Object.entries(tracers).map(([name, values]) => [`tracer:${name}`, values])),
  };
}

/** For each component that the reference has. Without a `grid` the cells are taken for even. */
export function errorTable(fields: Fields, reference: Partial<Fields>, grid?: Grid): ErrorTable {
  const table: ErrorTable = { l1: {}, l2: {}, linf: {} };
  for (const [name, values] of Object.entries(components(reference))) {
    const norms = differenceNorms(components(fields)[name], values, fields.solid, grid && cellSizes(grid));
    for (const norm of NORM_NAMES) table[norm][name] = norms[norm];
  }
  return table;
}

/** The solution less the exact one, as far as that is given, by the names in a result. As in the norms, the cells in a body have none. */
export function errorFields(
  fields: Fields,
  { velocity, densityDeviation, surface }: Partial<Fields>,
): { velocityError?: Float64Array[]; densityDeviationError?: Float64Array; surfaceError?: Float64Array } {
  const less = (own: Float64Array, exact: Float64Array): Float64Array =>
    own.map((value, cell) => (fields.solid?.[cell] ? 0 : value - exact[cell]));
  return {
    ...(velocity && { velocityError: velocity.map((exact, axis) => less(fields.velocity[axis], exact)) }),
    ...(surface
      ? { surfaceError: less(fields.surface!, surface) }
      : densityDeviation && { densityDeviationError: less(fields.densityDeviation, densityDeviation) }),
  };
}
