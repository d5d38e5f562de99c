import { InputError } from '../common/errors';
import { CONSTANTS } from '../expression/operations';
import { NAME, parseExpression } from '../expression/parse';
import type { Definition } from '../expression/tree';
import type { Solids } from '../model/domain';
import { sample, type Formulas } from '../model/formulas';
import { cellCount } from '../model/grid';
import type { Case, FieldSource } from './schema';

/** A field from a NumPy file: `rho.npy`, `start.npz` or `start.npz#array`. No expression looks like this. */
export const FILE_REFERENCE = /^(.+\.np[yz])(?:#(.+))?$/i;

const MOST_DEFINITIONS = 200;

/** Keys of a case that hold fields: scalars, or vectors with one entry an axis. */
type FieldKeys<Key extends string> = Partial<Record<Key, FieldSource | FieldSource[]>>;

/** Their values at the cell centres. A scalar has one component. */
export type Samples<Key extends string> = Partial<Record<Key, Float64Array[]>>;

const namesFile = (source: FieldSource): boolean => typeof source === 'string' && FILE_REFERENCE.test(source);

const variablesBeside = (definitions: Definition[]): string[] => [
  'x',
  'y',
  'z',
  't',
  ...definitions.map(([name]) => name),
];

/** The numbers of the case that expressions may name, and then its `let`. */
function definitionsOf({ mach, gamma, viscosity = 0, let: given = {} }: Case): Definition[] {
  if (Object.keys(given).length > MOST_DEFINITIONS)
    throw new InputError(`let may have at most ${MOST_DEFINITIONS} names`);
  const definitions = Object.entries({ mach, gamma, viscosity }).map(([name, value]): Definition => [
    name,
    { kind: 'number', value },
  ]);
  for (const [name, source] of Object.entries(given)) {
    const variables = variablesBeside(definitions);
    if (!NAME.test(name)) throw new InputError(`let: "${name}" is no name; use letters, digits and _, a letter first`);
    if (variables.includes(name) || CONSTANTS.has(name))
      throw new InputError(`let.${name}: this name is built in; choose another`);
    definitions.push([name, parseExpression(String(source), variables, `let.${name}`)]);
  }
  return definitions;
}

/** One entry for each component of each key. `prefix` names the group of keys in errors. */
function listComponents<Key extends string>(
  prefix: string,
  keys: FieldKeys<Key>,
): { key: Key; place: string; source: FieldSource }[] {
  return (Object.entries(keys) as [Key, FieldKeys<Key>[Key]][]).flatMap(([key, given]) =>
    ([given ?? []].flat() as FieldSource[]).map((source, axis) => ({
      key,
      source,
      place: `${prefix}${key}${Array.isArray(given) ? `[${axis}]` : ''}`,
    })),
  );
}

function parseComponents(definition: Case, listed: { place: string; source: FieldSource }[]): Formulas {
  const [definitions, cells] = [definitionsOf(definition), cellCount(definition.grid)];
  const components = listed.map(({ place, source }) => {
    if (namesFile(source))
      throw new InputError(`${place} names a file. Only the command reads files, and only for initial and tracers`);
    if (typeof source === 'object' && source.length !== cells)
      throw new InputError(`${place} has ${source.length} values, but the grid has ${cells} cells`);
    const isText = typeof source === 'string' || typeof source === 'number';
    return { place, given: isText ? parseExpression(String(source), variablesBeside(definitions), place) : source };
  });
  return { definitions, components };
}

/** Throws if an expression is broken. Files are passed over, as they are read later. */
export function checkFormulas(definition: Case, prefix: string, keys: FieldKeys<string>): void {
  parseComponents(
    definition,
    listComponents(prefix, keys).filter(({ source }) => !namesFile(source)),
  );
}

export function formulasOf(definition: Case, prefix: string, keys: FieldKeys<string>): Formulas {
  return parseComponents(definition, listComponents(prefix, keys));
}

export function sampleKeys<Key extends string>(
  definition: Case,
  prefix: string,
  keys: FieldKeys<Key>,
  time = 0,
  solids?: Solids,
): Samples<Key> {
  const listed = listComponents(prefix, keys);
  const fields = sample(definition.grid, parseComponents(definition, listed), time, solids?.owner);
  const samples: Samples<Key> = Object.create(null);
  listed.forEach(({ key }, i) => (samples[key] ??= []).push(fields[i]));
  return samples;
}
