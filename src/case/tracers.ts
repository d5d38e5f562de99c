import { NAME } from '../expression/parse';
import { DENSITY_FORMS, WATER_FIELDS } from '../model/fields';
import { MOTION_FORMS, refuseIf } from './refusals';
import type { Case, FieldSource } from './schema';

/** A tracer is an array of a result file, beside these. */
const RESERVED_NAMES = [
  'x',
  'y',
  'z',
  'time',
  'component',
  'formatVersion',
  ...DENSITY_FORMS,
  ...MOTION_FORMS,
  'u1',
  'u2',
  'u3',
];
const MOST_TRACERS = 8;

/** Each in its long form, by name. */
export function tracersOf({
  tracers = {},
}: Pick<Case, 'tracers'>): [name: string, keys: { initial: FieldSource; diffusivity: number }][] {
  return Object.entries(tracers).map(([name, given]) => [
    name,
    typeof given === 'object' && 'initial' in given ? { diffusivity: 0, ...given } : { initial: given, diffusivity: 0 },
  ]);
}

export function initialTracers(definition: Case): Record<string, FieldSource> {
  return Object.fromEntries(tracersOf(definition).map(([name, { initial }]) => [name, initial]));
}

export function checkTracerNames({ tracers = {}, equations }: Case): void {
  const names = Object.keys(tracers);
  refuseIf(names.length > MOST_TRACERS, `tracers may have ${MOST_TRACERS} entries, but has ${names.length}`);
  const reserved = [...RESERVED_NAMES, ...(equations === 'shallow-water' ? [...WATER_FIELDS, 'solid', 'gravity'] : [])];
  const bad = names.find((name) => !NAME.test(name) || name.length > 40 || reserved.includes(name));
  refuseIf(
    bad !== undefined,
    `tracers: "${bad?.slice(0, 60)}" will not do as a name. Use up to 40 letters, digits and _, and none of ${reserved.join(', ')}`,
  );
}
