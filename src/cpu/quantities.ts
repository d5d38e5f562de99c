import { evaluateRows, type RowVariable } from '../expression/rows';
import { dependencies } from '../expression/tree';
import type { Fields } from '../model/fields';
import { stiffness } from '../model/gas';
import { cellCount } from '../model/grid';
import {
  expressionOf,
  quantityOf,
  SLOPES,
  type Plane,
  type Quantity,
  type QuantityName,
  type StateVariable,
} from '../model/quantities';
import { withMoversIn } from '../model/seen-movers';
import type { Problem } from '../scheme/problem';
import { shownSlope } from './shown';

/** The value of a variable of the formulas: a field, one number, or undefined if `fields` lacks it. */
function valueOf(
  name: string,
  problem: Problem,
  fields: Partial<Fields>,
  { tracer = '' }: Quantity,
): Float64Array | number | undefined {
  const { velocity, densityDeviation: sigma } = fields;
  const { gas } = problem;
  const dimensions = problem.grid.cells.length;
  const slope = SLOPES.get(name);
  if (slope) {
    const { of, axis } = slope;
    if (axis >= dimensions || (of < 3 && of >= dimensions)) return 0;
    const field = of < 3 ? velocity?.[of] : sigma;
    return field && shownSlope(problem, field, axis, (side) => side.velocity[of] ?? side.sigma);
  }
  const variables: Record<StateVariable, () => ReturnType<typeof valueOf>> = {
    u: () => velocity?.[0],
    v: () => velocity && (velocity[1] ?? 0),
    w: () => velocity && (velocity[2] ?? 0),
    density: () => fields.density,
    densityDeviation: () => sigma,
    pressureDeviation: () => fields.pressureDeviation,
    stiffness: () => sigma?.map((value, cell) => stiffness(gas, value, problem.rest?.[cell])),
    mach: () => gas.mach,
    surface: () => fields.surface,
    bed: () => fields.bed,
    tracer: () => fields.tracers?.[tracer],
  };
  return variables[name as StateVariable]();
}

/** A quantity in every cell. Undefined if a field that it needs is missing, as one may be in an exact solution. */
export function evaluateQuantity(
  name: QuantityName,
  problem: Problem,
  fields: Partial<Fields>,
  plane: Plane = [0, 1],
): Float64Array | undefined {
  const quantity = quantityOf(name);
  const expression = expressionOf(quantity, plane);
  const seen = withMoversIn(problem, fields);
  const variables: Record<string, RowVariable> = {};
  for (const variable of dependencies([expression]).freeVariables) {
    const value = valueOf(variable, seen, fields, quantity);
    if (value === undefined) return undefined;
    if (expression.kind !== 'operation' && typeof value === 'object') return value;
    variables[variable] = () => value;
  }
  return evaluateRows([expression], [], variables, { rows: 1, columns: cellCount(problem.grid) })[0];
}
