import { resolveTableau, withNumbers } from './coefficients';
import { constantsIn } from './constants';
import { parseYaml } from './parse';
import { parseKeys } from './case';
import type { Coefficients } from './schema';
import { isGroup } from './tolerate';
import { InputError } from '../common/errors';
import type { TableauName } from '../scheme/tableau';

const groupOf = (value: unknown): Record<string, unknown> => (isGroup(value) ? value : {});

type Choice = TableauName | Coefficients;

/** A name or coefficients, in any spelling that a case may have. */
export function parseTableau(tableau: unknown): Choice {
  return parseKeys({ grid: { cells: [1] }, initial: {}, time: { end: 0 }, scheme: { tableau } }).scheme.tableau!;
}

/** The file holds the coefficients, with any `let` beside them, or a whole case. Unless it names them, they take its own name. */
export function parseTableauFile(text: string, file: string): Choice {
  const document = parseYaml(text, file);
  const keys = groupOf(document);
  const bare = isGroup(document) ? Object.fromEntries(Object.entries(keys).filter(([key]) => key !== 'let')) : document;
  try {
    const tableau = parseTableau(groupOf(keys.scheme).tableau ?? keys.tableau ?? bare ?? '');
    if (typeof tableau === 'string') return tableau;
    resolveTableau({ ...keys, scheme: { tableau } });
    return { name: file.replace(/^.*[/\\]|\.[^./\\]*$/g, '').slice(0, 60), ...withNumbers(tableau, constantsIn(keys)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`In the tableau of ${file}: ${error.message.replace(/scheme\.tableau(\.|: )/g, '')}`);
  }
}
