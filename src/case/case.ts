import { InputError } from '../common/errors';
import { DENSITY_FORMS, WATER_FORMS } from '../model/fields';
import { SOURCE_KINDS } from '../model/sources';
import { checkBodies, checkProbes } from './body-checks';
import { resolveTableau } from './coefficients';
import { checkCombinations } from './combinations';
import { amountForms, isWater, resolveEquations } from './equations';
import { checkFormulas } from './formulas';
import { resolveGrid } from './grid';
import { checkGround } from './ground';
import { withSchemeDefaults } from './presets';
import { outline } from './problem';
import { checkAxes, checkForms, MOTION_FORMS, refuseIf } from './refusals';
import { caseSchema, type Case, type Flow, type ParsedCase } from './schema';
import { describeIssues } from './schema-errors';
import { isStaggered } from './scheme-choice';
import { checkSides, sidesOf } from './sides';
import { sourcesOf } from './sources';
import { tolerate } from './tolerate';
import { checkTracerNames, initialTracers } from './tracers';

function checkFlow(definition: Case, place: 'initial' | 'exact'): void {
  const flow = definition[place] ?? {};
  const forms = amountForms(definition);
  for (const key of [...DENSITY_FORMS, ...WATER_FORMS])
    refuseIf(
      flow[key] !== undefined && !forms.includes(key),
      `${place}.${key} does not apply to "equations: ${definition.equations}"; give one of ${forms.join(', ')}`,
    );
  checkForms(place, flow, definition.grid.cells.length);
  const lacks = (keys: readonly (keyof Flow)[]): boolean => keys.every((key) => flow[key] === undefined);
  for (const keys of place === 'initial' ? [forms, MOTION_FORMS] : [])
    refuseIf(lacks(keys), `initial needs one of ${keys.join(', ')}`);
  refuseIf(flow.momentum && lacks(forms), `${place}.momentum needs one of ${forms.join(', ')} beside it`);
}

/** Checks each key by itself. */
export function parseKeys(input: unknown): ParsedCase {
  const parsed = caseSchema.safeParse(tolerate(caseSchema, input), { reportInput: true });
  if (!parsed.success) throw new InputError(describeIssues(caseSchema, parsed.error.issues));
  return parsed.data;
}

/** Checks all that can be checked without sampling the fields. */
export function resolveCase(input: unknown): Case {
  const data = parseKeys(input);
  const grid = resolveGrid(data.grid, data.sides);
  const dimensions = grid.cells.length;
  const given = { ...resolveEquations({ ...data, grid }), grid };
  const resolved = { ...given, scheme: withSchemeDefaults(given, false) };

  checkFlow(resolved, 'initial');
  checkFlow(resolved, 'exact');
  for (const key of ['advection', ...SOURCE_KINDS] as const) checkAxes(key, data[key], dimensions);
  for (const [side, velocity] of Object.entries(data.wallVelocity ?? {}))
    checkAxes(`wallVelocity.${side}`, velocity, dimensions);
  checkTracerNames(resolved);
  checkSides(resolved);
  checkBodies(resolved);
  checkProbes(resolved);
  checkCombinations(resolved);
  resolveTableau(resolved);
  for (const group of ['initial', 'exact'] as const) checkFormulas(resolved, `${group}.`, data[group] ?? {});
  checkFormulas(resolved, 'tracers.', initialTracers(resolved));
  checkGround(resolved);
  sourcesOf(resolved, isStaggered(resolved));
  if (isWater(resolved)) outline(resolved);
  sidesOf(resolved);
  return { ...resolved, scheme: withSchemeDefaults(given, isStaggered(resolved)) };
}
