import { join } from 'node:path';
import type { Overrides } from '../../case/parse';
import { InputError } from '../../common/errors';
import { ASSIGNMENT, loadCase, parseAssignments, type NamedCase } from '../support/case-argument';

const MOST_MEMBERS = 10_000;

export interface Member {
  index: number;
  /** As they were typed, by key. */
  values: Record<string, string>;
  named: NamedCase;
  folder: string;
}

/** At the commas that are outside all brackets, so that `[32,32],[64,64]` and `ARS(2,2,2)` stay whole. */
function splitValues(list: string): string[] {
  const values = [''];
  let depth = 0;
  for (const letter of list) {
    depth += Number('([{'.includes(letter)) - Number(')]}'.includes(letter));
    if (letter === ',' && depth === 0) values.push('');
    else values[values.length - 1] += letter;
  }
  return values.map((value) => value.trim());
}

/** Every combination, with the last key varying fastest. */
function combine(variations: string[]): Record<string, string>[] {
  return variations.reduce<Record<string, string>[]>(
    (combinations, variation) => {
      const [, key, list] = ASSIGNMENT.exec(variation) ?? [];
      const values = splitValues(list ?? '');
      if (values.includes(''))
        throw new InputError(`--vary takes KEY=VALUE,VALUE,…, such as mach=1e-1,1e-3, but got "${variation}"`);
      if (Object.hasOwn(combinations[0], key)) throw new InputError(`--vary names ${key} twice`);
      if (combinations.length * values.length > MOST_MEMBERS)
        throw new InputError(`A sweep may have at most ${MOST_MEMBERS} members`);
      return combinations.flatMap((combination) => values.map((value) => ({ ...combination, [key]: value })));
    },
    [{}],
  );
}

/** Checks the case of each. A member's folder is named by its values, so that it is found again when a list grows. */
export async function listMembers(
  argument: string,
  overrides: Overrides,
  variations: string[],
  folder: string,
): Promise<Member[]> {
  const members: Member[] = [];
  const taken = new Set<string>();
  for (const [index, values] of combine(variations).entries()) {
    const assignments = Object.entries(values).map(([key, value]) => `${key}=${value}`);
    const slug = assignments
      .join('_')
      .toLowerCase()
      .replace(/[^a-z\d=._+-]+/g, '~')
      .replace(/^\.|\.$/g, '~')
      .slice(0, 120);
    const name = taken.has(slug) ? `${slug}~${index}` : slug;
    taken.add(slug);
    members.push({
      index,
      values,
      named: await loadCase(argument, { ...overrides, ...parseAssignments(assignments) }),
      folder: join(folder, name),
    });
  }
  return members;
}
