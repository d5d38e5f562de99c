import { InputError } from '../common/errors';
import { CONSTANTS } from '../expression/operations';
import { NAME, parseExpression } from '../expression/parse';
import { dependencies, number, variable, type Definition, type Expression } from '../expression/tree';
import type { Cover } from '../model/cover';
import { sample, type Formulas } from '../model/formulas';
import { cellCount } from '../model/grid';
import { FLOW_NAMES, isFlowName, tracerName } from '../model/laws';
import { gravityOf, isWater } from './equations';
import { namesFile } from './file-names';
import type { Case, FieldSource } from './schema';

/** Keys of a case that hold fields: scalars, or vectors with one entry an axis. */
type FieldKeys<Key extends string> = Partial<Record<Key, FieldSource | FieldSource[]>>;

/** Their values at the cell centres. A scalar has one component. */
export type Samples<Key extends string> = Partial<Record<Key, Float64Array[]>>;

const isText = (source?: FieldSource): source is string | number =>
  typeof source === 'string' || typeof source === 'number';

const variablesBeside = (definitions: Definition[]): string[] => [
  'x',
  'y',
  'z',
  't',
  ...definitions.map(([name]) => name),
];

/** What to say of a text that names a file which `place` cannot take. */
function filesFor(place: string): string {
  if (place === 'bed') return 'A bed is read from an ESRI ASCII grid (.asc or .txt), or from NumPy (.npy or .npz)';
  if (/^(initial|tracers|referenceDensity)/.test(place)) return 'It is read from NumPy files (.npy or .npz)';
  return place.endsWith('.distance')
    ? 'Give an .stl or a .png file as the body\'s "file"'
    : 'It takes a number or an expression';
}

function parseField(text: string, definitions: Definition[], place: string): Expression {
  try {
    return parseExpression(text, variablesBeside(definitions), place);
  } catch (error) {
    if (!/^[^*^]*[\p{L}\d_)]\.[a-z][a-z\d]{0,6}(#\w+)?$/iu.test(text)) throw error;
    throw new InputError(`${place}: "${text.slice(-80)}" names a kind of file that it cannot take. ${filesFor(place)}`);
  }
}

/** The names by which a force knows the flow. A tracer cannot take one of the others from it. */
function flowDefinitions(definition: Case): Definition[] {
  const { surface, ...flow } = FLOW_NAMES;
  const tracers = Object.keys(definition.tracers ?? {}).map((name, i) => [name, tracerName(i)]);
  const names = {
    ...Object.fromEntries(tracers),
    ...flow,
    ...(isWater(definition) && { surface, depth: flow.density }),
  };
  return Object.entries<string>(names).map(([name, inner]) => [name, variable(inner)]);
}

/** The numbers of the case and the flow, which expressions may name; then its `let`; then its ground. `let` may take all names but the first few. */
function definitionsOf(definition: Case): Definition[] {
  const { mach, gamma, viscosity = 0, let: given = {} } = definition;
  const numbers = (values: Record<string, number>): Definition[] =>
    Object.entries(values).map(([name, value]) => [name, number(value)]);
  const definitions = numbers({ mach, gamma, viscosity });
  const isTaken = (name: string): boolean => variablesBeside(definitions).includes(name) || CONSTANTS.has(name);
  const isFree = (name: string): boolean => !isTaken(name) && !Object.hasOwn(given, name);
  const gravity = gravityOf(definition);
  for (const each of [
    ...(isWater(definition) ? numbers({ gravity, froude: definition.froude ?? gravity ** -0.5 }) : []),
    ...flowDefinitions(definition),
  ])
    if (isFree(each[0])) definitions.push(each);

  for (const [name, source] of Object.entries(given)) {
    if (!NAME.test(name)) throw new InputError(`let: "${name}" is no name; use letters, digits and _, a letter first`);
    if (isTaken(name)) throw new InputError(`let.${name}: this name is built in; choose another`);
    definitions.push([name, parseExpression(String(source), variablesBeside(definitions), `let.${name}`)]);
  }
  const [key, ground] = isWater(definition)
    ? ['bed', definition.bed ?? 0]
    : ['referenceDensity', definition.referenceDensity];
  if (isFree(key) && isText(ground) && !namesFile(ground))
    definitions.push([key, parseField(String(ground), definitions, key)]);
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

function parseComponents(
  definition: Case,
  listed: { place: string; source: FieldSource }[],
  takesFlow = false,
): Formulas {
  const [definitions, cells] = [definitionsOf(definition), cellCount(definition.grid)];
  const components = listed.map(({ place, source }) => {
    if (namesFile(source))
      throw new InputError(
        `${place} names a file. ${filesFor(place)}. Only the command reads files, and only for initial, tracers, bed and referenceDensity`,
      );
    if (typeof source === 'object' && source.length !== cells)
      throw new InputError(`${place} has ${source.length} values, but the grid has ${cells} cells`);
    if (!isText(source)) return { place, given: source };
    const given = parseField(String(source), definitions, place);
    const ofFlow = takesFlow
      ? undefined
      : dependencies([given], definitions).needed.find(([, tree]) => tree.kind === 'variable' && isFlowName(tree.name));
    if (ofFlow) throw new InputError(`${place} names ${ofFlow[0]}, but only a force may depend on the flow`);
    return { place, given };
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

export function formulasOf(definition: Case, prefix: string, keys: FieldKeys<string>, takesFlow = false): Formulas {
  return parseComponents(definition, listComponents(prefix, keys), takesFlow);
}

export function sampleKeys<Key extends string>(
  definition: Case,
  prefix: string,
  keys: FieldKeys<Key>,
  time = 0,
  solids?: Cover,
): Samples<Key> {
  const listed = listComponents(prefix, keys);
  const fields = sample(definition.grid, parseComponents(definition, listed), time, solids);
  const samples: Samples<Key> = Object.create(null);
  listed.forEach(({ key }, i) => (samples[key] ??= []).push(fields[i]));
  return samples;
}
