import { parse } from 'yaml';
import { InputError, messageOf } from '../errors';
import { resolveCase, type Case } from './case';

/** Values for dotted keys, such as `{ 'grid.cells': [80, 80] }`. `null` removes a key. */
export type Overrides = Record<string, unknown>;

type Group = Record<string, unknown>;

function isGroup(value: unknown): value is Group {
  return typeof value === 'object' && value !== null;
}

/** YAML, of which JSON is a part. */
export function parseYaml(text: string, what: string): unknown {
  try {
    return parse(text, { logLevel: 'error' });
  } catch (error) {
    throw new InputError(`${what} is not valid YAML or JSON: ${messageOf(error).trimEnd()}`);
  }
}

function withValue(group: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(group) && /^\d+$/.test(key)) {
    return Object.assign([...group], { [key]: withValue(group[Number(key)], rest, value) });
  }
  const current = isGroup(group) && !Array.isArray(group) ? group : {};
  const changed = { ...current, [key]: withValue(current[key], rest, value) };
  if (changed[key] === null) delete changed[key];
  return changed;
}

export function applyOverrides(document: unknown, overrides: Overrides): unknown {
  return Object.entries(overrides).reduce(
    (changed, [key, value]) => withValue(changed, key.replace(/\[(\d+)\]/g, '.$1').split('.'), value),
    document,
  );
}

/** Reads and checks the text of a case file. */
export function parseCase(text: string, overrides: Overrides = {}): Case {
  const document = parseYaml(text, 'The case');
  if (!isGroup(document) || Array.isArray(document)) {
    throw new InputError(
      `The case ${document === null ? 'is empty' : 'has no keys'}; it needs mach, gamma, grid, initial and time`,
    );
  }
  return resolveCase(applyOverrides(document, overrides));
}
