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
import { groundKeyOf, isFormula, rasterTable } from './rasters';
import type { Case, FieldSource } from './schema';
import { seriesOf } from './series';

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
  if (place === 'bed' || place.startsWith('rasters.'))
    return `A ${place === 'bed' ? 'bed' : 'raster'} is read from an ESRI ASCII grid (.asc or .txt), GeoTIFF (.tif), NetCDF (.nc), or NumPy (.npy or .npz)`;
  if (/^(initial|tracers|referenceDensity)/.test(place)) return 'It is read from NumPy files (.npy or .npz)';
  return place.endsWith('.distance')
    ? 'Give a .dat, .csv, .stl, .obj, .png or .geojson file as the body\'s "file"'
    : 'It takes a number or an expression, which may name a table in time from "series", or a map from "rasters"';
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

function checkName(group: string, name: string): void {
  if (!NAME.test(name))
    throw new InputError(`${group}: "${name.slice(0, 60)}" is no name; use letters, digits and _, a letter first`);
}

/** Adds the series and the rasters of a case to the definitions. A raster that is an expression may name those before it. */
function addTables(definition: Case, definitions: Definition[]): void {
  const { let: given = {}, tracers = {}, series = {}, rasters = {} } = definition;
  const builtIn = [...variablesBeside(definitions), ...CONSTANTS.keys(), groundKeyOf(definition)];
  const claim = (group: string, name: string, others: Record<string, object>): void => {
    checkName(group, name);
    const rival = Object.keys(others).find((key) => Object.hasOwn(others[key], name));
    if (rival || builtIn.includes(name))
      throw new InputError(
        `${group}.${name}: this name is ${rival ? `taken by ${rival}.${name}` : 'built in'}; choose another`,
      );
  };
  for (const table of seriesOf(definition)) {
    claim('series', table.name, { let: given, tracers });
    definitions.push([table.name, table]);
  }
  for (const [name, source] of Object.entries(rasters)) {
    const place = `rasters.${name}`;
    claim('rasters', name, { let: given, tracers, series });
    const tree = isFormula(source)
      ? parseField(String(source), definitions, place)
      : rasterTable(definition, name, place, source);
    if ([...dependencies([tree], definitions).freeVariables].some((each) => each === 't' || isFlowName(each)))
      throw new InputError(`${place} may depend only on x, y and z. Put what changes under "let"`);
    definitions.push([name, tree]);
  }
}

/**
 * What expressions may name, each after those that it may use: the numbers of the case and the flow; its tables, with a ground
 * that is data; its `let`; and a ground that is an expression. `let` may take the names of the flow and the ground.
 */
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

  addTables(definition, definitions);
  const key = groundKeyOf(definition);
  const ground = isFree(key) ? (definition[key] ?? (key === 'bed' ? 0 : undefined)) : undefined;
  if (ArrayBuffer.isView(ground) || namesFile(ground))
    definitions.push([key, rasterTable(definition, key, key, ground!)]);

  for (const [name, source] of Object.entries(given)) {
    checkName('let', name);
    if (isTaken(name)) throw new InputError(`let.${name}: this name is built in; choose another`);
    definitions.push([name, parseExpression(String(source), variablesBeside(definitions), `let.${name}`)]);
  }
  if (isFormula(ground)) definitions.push([key, parseField(String(ground), definitions, key)]);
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
  const definitions = definitionsOf(definition);
  const cells = cellCount(definition.grid);
  const components = listed.map(({ place, source }) => {
    if (namesFile(source))
      throw new InputError(
        `${place} names a file. ${filesFor(place)}. Files are read by the command, the app and loadCase, and only for initial, tracers, rasters, bed and referenceDensity`,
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
