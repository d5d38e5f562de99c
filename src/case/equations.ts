import { InputError } from '../common/errors';
import { evaluateConstant } from '../expression/rows';
import { DENSITY_FORMS, WATER_FORMS } from '../model/fields';
import { machOfWater } from '../model/terrain';
import { refuseIf } from './refusals';
import type { Case, Flow, ParsedCase } from './schema';

const WATER_KEYS = [
  'gravity',
  'froude',
  'bed',
  'manning',
  'dryDepth',
  'arrivalDepth',
  'rain',
  'springs',
  'culverts',
  'sections',
  'levees',
] as const;

export function isWater({ equations }: Pick<ParsedCase, 'equations'>): boolean {
  return equations === 'shallow-water';
}

export function gravityOf({ gravity, froude }: Pick<ParsedCase, 'gravity' | 'froude'>): number {
  return gravity ?? froude! ** -2;
}

/** The keys by which a flow of these equations says how much fluid there is. */
export function amountForms(
  definition: Pick<ParsedCase, 'equations'>,
): readonly (keyof Flow & ((typeof WATER_FORMS)[number] | (typeof DENSITY_FORMS)[number]))[] {
  return isWater(definition) ? WATER_FORMS : DENSITY_FORMS;
}

/** A text such as 6/5 is a number. */
function constantIn(text: string): number | string {
  try {
    return evaluateConstant(text, 'referenceDensity');
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}

function gasKeys(data: ParsedCase): Pick<Case, 'mach' | 'gamma' | 'referenceDensity'> {
  const { mach, gamma, referenceDensity: given } = data;
  for (const key of WATER_KEYS) refuseIf(data[key] !== undefined, `${key} belongs to "equations: shallow-water"`);
  const missing = (['mach', 'gamma'] as const).filter((key) => data[key] === undefined);
  refuseIf(missing.length > 0, missing.map((key) => `${key} is missing`).join('\n'));
  const referenceDensity = typeof given === 'string' ? constantIn(given) : given;
  refuseIf(
    typeof referenceDensity === 'number' && !(referenceDensity > 0 && referenceDensity < Infinity),
    `referenceDensity must be greater than 0, but is ${referenceDensity}`,
  );
  return { mach: mach!, gamma: gamma!, ...(given !== undefined && { referenceDensity }) };
}

/** Checks the keys that go with the kind of equations. Shallow water gets the ε and γ of the gas that it is, and by default starts at rest. */
export function resolveEquations(
  data: ParsedCase & Pick<Case, 'grid'>,
): ParsedCase & Pick<Case, 'mach' | 'gamma' | 'referenceDensity'> {
  if (!isWater(data)) return { ...data, ...gasKeys(data) };
  refuseIf(
    (data.gravity === undefined) === (data.froude === undefined),
    'Shallow water needs either gravity, such as 9.81, or in units of its own depth and speed the Froude number, as froude',
  );
  refuseIf(data.grid.cells.length > 2, 'Shallow water has one or two axes, but grid.cells has 3');
  refuseIf(
    data.referenceDensity !== undefined,
    'referenceDensity does not apply to shallow water. Give the bed and initial.surface',
  );
  refuseIf(
    data.turbulence === 'wale',
    'turbulence: an eddy viscosity is for a gas. In shallow water give manning, or a viscosity',
  );
  refuseIf(typeof data.manning === 'number' && data.manning < 0, `manning must be at least 0, but is ${data.manning}`);
  const derived = { mach: machOfWater(gravityOf(data)), gamma: 2 };
  // A case that has been resolved before has them already. They go last again, so that a resumed run writes the same files.
  const { mach = derived.mach, gamma = derived.gamma, ...own } = data;
  for (const [key, value] of [
    ['mach', mach],
    ['gamma', gamma],
  ] as const)
    refuseIf(
      value !== derived[key],
      `${key} does not apply to shallow water, where gravity takes its place. Leave it out`,
    );
  const isAtRest = !own.initial.velocity && !own.initial.momentum;
  return {
    ...own,
    initial: isAtRest ? { ...own.initial, velocity: data.grid.cells.map(() => 0) } : own.initial,
    ...derived,
  };
}
