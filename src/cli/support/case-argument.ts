import { existsSync, statSync } from 'node:fs';
import { parse, relative, resolve } from 'node:path';
import { BUILT_IN_NAMES, builtInText } from '../../case/built-in';
import { parseYaml, tableauFileIn, type Overrides } from '../../case/parse';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { InputError } from '../../common/errors';
import { suggest } from '../../common/suggest';
import { parseCaseWithFiles, prepareWithFiles } from '../../io/case-files';
import { folderOnDisk, readTextFile } from '../../runtime/disk';
import type { Backend } from '../../scheme/solver';
import { BackendSimulation, type Start } from '../../simulation';

export interface NamedCase {
  /** For folders. */
  name: string;
  /** For people. */
  title: string;
  definition: Case;
  /** Where the files that it names are sought. */
  dataFolder: string;
}

/** KEY=VALUE, as `--set` and `--vary` take it. */
export const ASSIGNMENT = /^\s*([^=\s]+)\s*=(.+)$/s;

/** The values of `--set KEY=VALUE`. */
export function parseAssignments(assignments: string[] = []): Overrides {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, key, value] = ASSIGNMENT.exec(assignment) ?? [];
      if (key === undefined) throw new InputError(`--set takes KEY=VALUE, such as mach=1e-3, but got "${assignment}"`);
      return [key, parseYaml(value, `The value of --set ${key}`)];
    }),
  );
}

async function readCaseText(argument: string): Promise<string> {
  const isFile = existsSync(argument) && !statSync(argument).isDirectory();
  if (!isFile && BUILT_IN_NAMES.includes(argument)) return builtInText(argument);
  if (!isFile) {
    const hint = /[./\\]/.test(argument) ? '' : `, nor a built-in case; ${suggest(argument, BUILT_IN_NAMES)}`;
    throw new InputError(`"${argument}" is not a file${hint}`);
  }
  return readTextFile(argument);
}

/** CASE is the name of a built-in case, or a YAML or JSON file. */
export async function loadCase(argument: string, overrides: Overrides): Promise<NamedCase> {
  const text = await readCaseText(argument);
  const { name, dir } = parse(argument);
  const file = tableauFileIn(text, overrides);
  // A path on the command line counts from where the command is given.
  const isGiven = file && 'scheme.tableau' in overrides && existsSync(file);
  const changes = isGiven ? { ...overrides, 'scheme.tableau': relative(dir, file) } : overrides;
  const definition = await parseCaseWithFiles(text, changes, folderOnDisk(dir));
  return { name, title: definition.title ?? name, definition, dataFolder: resolve(dir) };
}

/** Samples a case, if it fits each of these back ends. */
export async function prepareCase({ definition, dataFolder }: NamedCase, ...backends: Backend[]): Promise<Start> {
  for (const backend of backends) backend.checkSize(outline(definition));
  return prepareWithFiles(definition, folderOnDisk(dataFolder));
}

export async function startCase(named: NamedCase, backend: Backend): Promise<BackendSimulation> {
  return BackendSimulation.start(await prepareCase(named, backend), backend);
}
