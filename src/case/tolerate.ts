import { z } from 'zod';
import { InputError } from '../common/errors';
import { constantsIn, type Evaluate } from './constants';
import { namesFile } from './file-names';
import { refuseIf } from './refusals';
import type { FieldSource } from './schema';

export type Group = Record<string, unknown>;

export function isGroup(value: unknown): value is Group {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** All the texts in a value of a case, however deep. */
export function textsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(textsIn);
}

/** The keys that have one entry an axis. */
const PER_AXIS = [
  ...['cells', 'lower', 'upper', 'boundary'].map((key) => ['grid', key]),
  ...['initial', 'exact'].flatMap((group) => [
    [group, 'velocity'],
    [group, 'momentum'],
  ]),
];

const TRUTHS = new Map([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['off', false],
]);
const ALIASES = new Map([
  ['weno', 'cweno'],
  ['vti', 'vtk'],
  ['inlet', 'inflow'],
  ['outlet', 'outflow'],
  ['slip', 'wall'],
]);

/** `ARS(2,2,2)` is `ars222`, and `No slip` is `no-slip`. */
function spelling(text: string): string {
  const plain = text.toLowerCase().replace(/[\s(),_-]/g, '');
  return ALIASES.get(plain) ?? plain;
}

function refuseComma(text: string, place: string): void {
  if (/^\s*[-+]?[\d.]+,\d/.test(text)) {
    throw new InputError(
      `${place} is "${text.slice(0, 40)}", and its comma is ambiguous. Write decimals with a point, and lists in [ ]`,
    );
  }
}

function conform(schema: z.core.$ZodType, value: unknown, place: string, evaluate: Evaluate): unknown {
  const { def } = schema._zod;
  if ('innerType' in def) return conform(def.innerType as z.core.$ZodType, value, place, evaluate);
  if ((schema instanceof z.ZodObject || schema instanceof z.ZodRecord) && isGroup(value)) {
    const inner = (key: string): z.core.$ZodType | undefined =>
      schema instanceof z.ZodRecord
        ? (schema.valueType as z.core.$ZodType)
        : Object.hasOwn(schema.shape, key)
          ? schema.shape[key]
          : undefined;
    // JavaScript would take it for the group's prototype, and drop it.
    refuseIf(
      Object.hasOwn(value, '__proto__'),
      `${place || 'The case'}: "__proto__" will not do as a name. Choose another`,
    );
    // A key with nothing after it counts as left out.
    const given = Object.entries(value).filter(
      ([key, entry]) => entry !== null || !inner(key) || schema instanceof z.ZodRecord,
    );
    return Object.fromEntries(
      given.map(([key, entry]) => [
        key,
        inner(key) ? conform(inner(key)!, entry, place ? `${place}.${key}` : key, evaluate) : entry,
      ]),
    );
  }
  if (schema instanceof z.ZodArray && Array.isArray(value))
    return value.map((entry, i) => conform(schema.element, entry, `${place}[${i}]`, evaluate));
  // In a plane one angle is enough.
  if (/^bodies\.[^.]+(\.motion)?\.rotate$/.test(place) && !isGroup(value))
    return conform(schema, [value], place, evaluate);
  if (schema instanceof z.ZodUnion) {
    // A group of keys is the last of the options, and a choice of names or a list of rows the first.
    const isFirst = schema.options[0] instanceof (Array.isArray(value) ? z.ZodArray : z.ZodEnum);
    if (isGroup(value)) return conform(schema.options[schema.options.length - 1], value, place, evaluate);
    return isFirst ? conform(schema.options[0], value, place, evaluate) : value;
  }
  if (schema instanceof z.ZodString && typeof value === 'number') return String(value);
  if (typeof value !== 'string') return value;
  if (schema instanceof z.ZodEnum)
    return schema.options.find((option) => spelling(String(option)) === spelling(value)) ?? value;
  if (schema instanceof z.ZodBoolean) return TRUTHS.get(spelling(value)) ?? value;
  if (!(schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral)) return value;
  refuseComma(value, place);
  return evaluate(value, place);
}

/** One value stands for all axes, if some list says how many there are. */
function spreadOverAxes(document: Group): Group {
  const valueAt = ([group, key]: string[]): unknown => (isGroup(document[group]) ? document[group][key] : undefined);
  const focus = valueAt(['grid', 'focus']);
  const corners = isGroup(focus) ? [focus.lower, focus.upper] : [];
  const dimensions = [...PER_AXIS.map(valueAt), ...corners].find(Array.isArray)?.length;
  const spread = { ...document };
  for (const [group, key] of PER_AXIS) {
    const value = valueAt([group, key]);
    if (value === undefined || value === null || Array.isArray(value) || isGroup(value)) continue;
    if (dimensions === undefined) {
      throw new InputError(
        `${group}.${key} is one value for all axes, but nothing says how many there are. Write grid.cells as a list, such as [64, 64]`,
      );
    }
    // A list without its brackets would otherwise be repeated whole.
    if (key === 'boundary' && String(value).includes(','))
      throw new InputError(`grid.boundary needs brackets round its list: [${String(value)}]`);
    spread[group] = { ...(spread[group] as Group), [key]: new Array(dimensions).fill(value) };
  }
  if (isGroup(focus)) {
    const [lower, upper] = corners.map((value) =>
      dimensions && typeof value === 'number' ? new Array(dimensions).fill(value) : value,
    );
    spread.grid = { ...(spread.grid as Group), focus: { ...focus, lower, upper } };
  }
  if (isGroup(document.output)) {
    const listed = Object.entries(document.output).map(([key, value]) => [
      key,
      key !== 'every' && typeof value === 'string' ? [value] : value,
    ]);
    spread.output = Object.fromEntries(listed);
  }
  return spread;
}

/** The keys that are worked out in every step, and so take a file by way of `rasters`, which a checkpoint keeps. */
const MAPPED_KEYS = ['manning', 'rain'];

function withNamedRasters(document: Group): Group {
  return MAPPED_KEYS.filter((key) => namesFile(document[key] as FieldSource)).reduce((changed, key) => {
    const rasters = changed.rasters ?? {};
    if (!isGroup(rasters)) return changed;
    refuseIf(
      key in rasters,
      `${key} names a file, which would be a second rasters.${key}. Give the first another name`,
    );
    return { ...changed, rasters: { ...rasters, [key]: changed[key] }, [key]: key };
  }, document);
}

/** Rewrites the forms in which people write a case into the one that `schema` takes. What is wrong stays wrong. */
export function tolerate(schema: z.ZodType, document: unknown): unknown {
  if (!isGroup(document)) return document;
  const { bed, grid } = document;
  refuseIf(
    namesFile(bed as FieldSource) && !(isGroup(grid) ? (grid.cells ?? grid.focus) : grid),
    `${grid ? 'grid.cells' : 'grid'} is missing. To take it from ${bed}, read the case with loadCase. Or give the whole grid, and the bed as an array`,
  );
  return conform(schema, spreadOverAxes(withNamedRasters(document)), '', constantsIn(document));
}
