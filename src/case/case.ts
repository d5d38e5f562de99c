import { InputError } from '../common/errors';
import { NAME } from '../expression/parse';
import { DENSITY_FORMS } from '../model/fields';
import { AXIS_NAMES } from '../model/grid';
import { SOURCE_KINDS } from '../model/sources';
import { checkBodies, checkProbes } from './body-checks';
import { resolveTableau } from './coefficients';
import { checkCombinations } from './combinations';
import { checkFormulas } from './formulas';
import { withSchemeDefaults } from './presets';
import { checkAxes, checkForms, MOTION_FORMS, refuseIf } from './refusals';
import { caseSchema, type Case, type Flow, type ParsedCase } from './schema';
import { describeIssues } from './schema-errors';
import { checkSides, sidesOf, withNamedSides } from './sides';
import { tolerate } from './tolerate';

/** A tracer is an array of a result file, beside these. */
const RESERVED_NAMES = [
  'x',
  'y',
  'z',
  'time',
  'component',
  'formatVersion',
  ...DENSITY_FORMS,
  ...MOTION_FORMS,
  'u1',
  'u2',
  'u3',
];
const MOST_TRACERS = 8;

function resolveGrid({ cells, ...given }: ParsedCase['grid'], sides: Case['sides']): Case['grid'] {
  for (const [key, entries] of Object.entries(given)) checkAxes(`grid.${key}`, entries, cells.length);
  const {
    lower = cells.map(() => 0),
    upper = cells.map(() => 1),
    boundary = cells.map(() => 'periodic' as const),
  } = given;
  const axis = lower.findIndex((from, i) => from >= upper[i]);
  if (axis >= 0) {
    throw new InputError(
      `grid.upper must exceed grid.lower, but ${AXIS_NAMES[axis]} runs from ${lower[axis]} to ${upper[axis]}`,
    );
  }
  return { cells, lower, upper, boundary: withNamedSides(boundary, sides) };
}

function checkFlow(place: 'initial' | 'exact', flow: Flow, dimensions: number): void {
  checkForms(place, flow, dimensions);
  for (const keys of place === 'initial' ? [DENSITY_FORMS, MOTION_FORMS] : [])
    refuseIf(
      keys.every((key) => flow[key] === undefined),
      `initial needs one of ${keys.join(', ')}`,
    );
  if (flow.momentum && DENSITY_FORMS.every((key) => flow[key] === undefined)) {
    throw new InputError(`${place}.momentum needs one of ${DENSITY_FORMS.join(', ')} beside it`);
  }
}

function checkTracerNames(names: string[]): void {
  if (names.length > MOST_TRACERS)
    throw new InputError(`tracers may have ${MOST_TRACERS} entries, but has ${names.length}`);
  const bad = names.find((name) => !NAME.test(name) || name.length > 40 || RESERVED_NAMES.includes(name));
  if (bad !== undefined) {
    throw new InputError(
      `tracers: "${bad.slice(0, 60)}" will not do as a name. Use up to 40 letters, digits and _, and none of ${RESERVED_NAMES.join(', ')}`,
    );
  }
}

/** Checks all that can be checked without sampling the fields. */
export function resolveCase(input: unknown): Case {
  const parsed = caseSchema.safeParse(tolerate(caseSchema, input), { reportInput: true });
  if (!parsed.success) throw new InputError(describeIssues(caseSchema, parsed.error.issues));
  const { data } = parsed;
  const grid = resolveGrid(data.grid, data.sides);
  const dimensions = grid.cells.length;
  const flowing = grid.cells.filter((n, axis) => n > 1 || grid.boundary[axis] !== 'periodic').length || 1;
  const resolved = { ...data, grid, scheme: withSchemeDefaults(data, flowing) };

  checkFlow('initial', data.initial, dimensions);
  checkFlow('exact', data.exact ?? {}, dimensions);
  for (const key of ['advection', ...SOURCE_KINDS] as const) checkAxes(key, data[key], dimensions);
  for (const [side, velocity] of Object.entries(data.wallVelocity ?? {}))
    checkAxes(`wallVelocity.${side}`, velocity, dimensions);
  checkTracerNames(Object.keys(data.tracers ?? {}));
  checkSides(resolved);
  checkBodies(resolved);
  checkProbes(resolved);
  checkCombinations(resolved);
  resolveTableau(resolved.scheme.tableau);
  for (const group of ['initial', 'exact', 'tracers'] as const) checkFormulas(resolved, `${group}.`, data[group] ?? {});
  for (const kind of SOURCE_KINDS) checkFormulas(resolved, '', { [kind]: data[kind] });
  sidesOf(resolved);
  return resolved;
}
