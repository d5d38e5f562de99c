import type { Case } from '../../case/schema';
import { textsIn, type Group } from '../../case/tolerate';
import { entriesIn } from './edits';

/** The keys that go on acting after the start. */
const ACTING_KEYS = [
  ...['sides', 'bodies', 'force', 'viscosity', 'mach', 'gravity', 'froude', 'referenceDensity'],
  ...['bed', 'manning', 'rain', 'springs', 'culverts', 'levees'],
];

/** The entries of `let` that are plain numbers. */
export function constantsOf(definition: Case): [name: string, value: number][] {
  return Object.entries(definition.let ?? {}).flatMap(([name, given]) =>
    Number.isFinite(Number(given)) ? [[name, Number(given)]] : [],
  );
}

/** The names that some keys of a case need, as it is written, even through others. */
export function namesBehind(document: Group, keys: string[]): Set<string> {
  const wordsIn = (value: unknown): string[] =>
    textsIn(value).flatMap((text) => text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? []);
  const named = new Set(wordsIn(keys.map((key) => document[key])));
  for (const word of named) for (const inner of wordsIn(entriesIn(document, 'let')[word])) named.add(inner);
  return named;
}

/** Whether a constant goes on acting after the start. One that shapes the grid does not let a flow go on. */
export function actsOnRun(document: Group, name: string): boolean {
  return namesBehind(document, ACTING_KEYS).has(name) && !namesBehind(document, ['grid']).has(name);
}
