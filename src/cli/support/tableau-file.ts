import { parse } from 'node:path';
import { resolveTableau, withNumbers } from '../../case/coefficients';
import { constantsIn } from '../../case/constants';
import { parseYaml } from '../../case/parse';
import { parseKeys } from '../../case/case';
import type { Coefficients } from '../../case/schema';
import { isGroup } from '../../case/tolerate';
import { InputError } from '../../common/errors';
import type { TableauName } from '../../scheme/tableau';
import { readTextFile } from './files';

const groupOf = (value: unknown): Record<string, unknown> => (isGroup(value) ? value : {});

type Choice = TableauName | Coefficients;

/** A name or coefficients, in any spelling that a case may have. */
export function parseTableau(tableau: unknown): Choice {
  return parseKeys({ grid: { cells: [1] }, initial: {}, time: { end: 0 }, scheme: { tableau } }).scheme.tableau!;
}

/** The file holds the coefficients, with any `let` beside them, or a whole case. Unless it names them, they take its own name. */
export async function readTableau(path: string, shown = path): Promise<Choice> {
  const document = parseYaml(await readTextFile(path), shown);
  const keys = groupOf(document);
  const bare = isGroup(document) ? Object.fromEntries(Object.entries(keys).filter(([key]) => key !== 'let')) : document;
  try {
    const tableau = parseTableau(groupOf(keys.scheme).tableau ?? keys.tableau ?? bare ?? '');
    if (typeof tableau === 'string') return tableau;
    resolveTableau({ ...keys, scheme: { tableau } });
    return { name: parse(path).name.slice(0, 60), ...withNumbers(tableau, constantsIn(keys)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`In the tableau of ${shown}: ${error.message.replace(/scheme\.tableau(\.|: )/g, '')}`);
  }
}
