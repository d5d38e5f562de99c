import { InputError } from '../common/errors';
import { suggest } from '../common/suggest';
import { parseCase, type Overrides } from './parse';
import type { Case } from './schema';

const FILES = import.meta.glob<string>('./cases/*.yaml', { query: '?raw', import: 'default', eager: true });

const TEXTS = new Map(Object.entries(FILES).map(([path, text]) => [path.replace(/^.*\/|\.yaml$/g, ''), text]));

export const BUILT_IN_NAMES = [...TEXTS.keys()];

export function builtInText(name: string): string {
  const text = TEXTS.get(name);
  if (text === undefined) {
    throw new InputError(`There is no built-in case "${name}"; ${suggest(name, BUILT_IN_NAMES)}`);
  }
  return text;
}

export function builtInCase(name: string, overrides: Overrides = {}): Case {
  return parseCase(builtInText(name), overrides);
}
