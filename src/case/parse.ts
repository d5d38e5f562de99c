import { Lexer, parseDocument, Parser } from 'yaml';
import { InputError, messageOf } from '../common/errors';
import { resolveCase } from './case';
import { MOST_CASE_BYTES } from './decode';
import { blameForeignMark } from './foreign-marks';
import { namesTableauFile, type Case } from './schema';
import { isGroup, type Group } from './tolerate';

const LIMITS = { depth: 32, tokens: 30_000, aliases: 100 };

/** Values for dotted keys, such as `{ 'grid.cells': [80, 80] }`. `null` removes a key. */
export type Overrides = Record<string, unknown>;

/** In one pass, before any of the work that grows faster than the text. */
function checkLimits(text: string, what: string): void {
  if (text.length > MOST_CASE_BYTES) throw new InputError(`${what} is longer than ${MOST_CASE_BYTES} characters`);
  const parser = new Parser();
  let tokens = 0;
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > LIMITS.depth) throw new InputError(`${what} is nested more than ${LIMITS.depth} deep`);
    if (++tokens > LIMITS.tokens)
      throw new InputError(`${what} has more than ${LIMITS.tokens} tokens. Put fields into .npy files`);
  }
}

/** YAML, of which JSON is a part. */
export function parseYaml(text: string, what: string): unknown {
  checkLimits(text, what);
  const document = parseDocument(text, { logLevel: 'silent' });
  const [fault] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (fault?.code === 'DUPLICATE_KEY') {
    const key = /^["']?([^:"'\n]{0,60})/.exec(text.slice(fault.pos[0]))![1];
    throw new InputError(`${what} repeats the key "${key}" at line ${fault.linePos![0].line}. Keep only one`);
  }
  if (fault) throw new InputError(`${what} is not valid YAML or JSON: ${fault.message.trimEnd()}`);
  try {
    return document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    throw new InputError(
      `${what} has a faulty alias, or more than ${LIMITS.aliases} uses of aliases: ${messageOf(error)}`,
    );
  }
}

function withValue(group: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(group) && /^\d$/.test(key)) {
    return Object.assign([...group], { [key]: withValue(group[Number(key)], rest, value) });
  }
  const current = isGroup(group) ? group : {};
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

function readDocument(text: string, overrides: Overrides): Group {
  const document = parseYaml(text, 'The case');
  if (!isGroup(document)) {
    throw new InputError(
      `The case ${document === null ? 'is empty' : 'has no keys'}; it needs mach, gamma, grid, initial and time`,
    );
  }
  return applyOverrides(document, overrides) as Group;
}

/** The keys of a case as they are written, if it has any. What is wrong with it is left to `parseCase`. */
export function documentIn(text: string, overrides: Overrides): Group | undefined {
  try {
    return readDocument(text, overrides);
  } catch {
    return undefined;
  }
}

/** The file that a case names for its tableau, if it does. */
export function tableauFileIn(text: string, overrides: Overrides): string | undefined {
  const scheme = documentIn(text, overrides)?.scheme;
  return isGroup(scheme) && namesTableauFile(scheme.tableau) ? scheme.tableau : undefined;
}

function causeOf(error: unknown, text: string, overrides: Overrides): unknown {
  return blameForeignMark(text, (other) => resolveCase(readDocument(other, overrides))) ?? error;
}

/** Reads and checks the text of a case file. */
export function parseCase(text: string, overrides: Overrides = {}): Case {
  try {
    return resolveCase(readDocument(text, overrides));
  } catch (error) {
    throw causeOf(error, text, overrides);
  }
}

/** The same, but `complete` first adds to the keys what only files can tell. */
export async function parseCompletedCase(
  text: string,
  overrides: Overrides,
  complete: (document: Group) => Promise<unknown>,
): Promise<Case> {
  try {
    return resolveCase(await complete(readDocument(text, overrides)));
  } catch (error) {
    throw causeOf(error, text, overrides);
  }
}
