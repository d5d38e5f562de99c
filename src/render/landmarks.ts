import type { Case } from '../case/schema';
import type { Landmark } from './plot/landmarks';

/** The key of a case that lists each kind. */
export const LANDMARK_KEYS = {
  gauge: 'probes',
  spring: 'springs',
  section: 'sections',
  culvert: 'culverts',
  levee: 'levees',
} as const satisfies Record<Landmark['kind'], keyof Case>;

/** Of a case in two dimensions. */
export function landmarksOf({
  probes = {},
  springs = {},
  sections = {},
  culverts = {},
  levees = {},
}: Case): Landmark[] {
  const all = <Keys>(
    kind: Landmark['kind'],
    named: Record<string, Keys>,
    pointsOf: (keys: Keys) => number[][],
  ): Landmark[] => Object.entries(named).map(([label, keys]) => ({ label, kind, points: pointsOf(keys) }));
  return [
    ...all('gauge', probes, (position) => [position]),
    ...all('spring', springs, ({ at }) => [at]),
    ...all('section', sections, (points) => points),
    ...all('culvert', culverts, ({ from, to }) => [from, to]),
    ...all('levee', levees, ({ along }) => along),
  ];
}
