import { OPEN_TYPES } from '../model/sides';
import { mayHaveTerrain } from './ground';
import { withSchemeDefaults } from './presets';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** The keys of `scheme` that only the collocated scheme reads. */
const COLLOCATED_KEYS = ['preset', 'method', 'order', 'tableau', 'reconstruction', 'pressureSolver'] as const;

/** What makes a case more than a plain box, if its keys show that. */
function beyondBox(definition: Case): string | undefined {
  const types = Object.values(definition.sides ?? {}).map((side) => (typeof side === 'object' ? side.type : side));
  if (Object.keys(definition.bodies ?? {}).length > 0) return 'a body';
  if (definition.grid.focus) return 'a stretched grid';
  if (definition.turbulence === 'wale') return 'an eddy viscosity';
  if (OPEN_TYPES.some((type) => types.includes(type))) return 'an open side';
  const { rain, springs = {}, culverts = {}, sections = {}, levees = {} } = definition;
  const [ofFloods] =
    Object.entries({ springs, culverts, sections, levees }).find(([, given]) => Object.keys(given).length > 0) ?? [];
  return mayHaveTerrain(definition) ? 'terrain' : rain ? 'rain' : ofFloods;
}

/** Throws if the case asks for a scheme that cannot solve it. Whether shallow water `hasLand`, or fronts, shows only once it is sampled. */
export function isStaggered(definition: Case, hasLand = false): boolean {
  const { grid = 'auto' } = definition.scheme;
  const reason = beyondBox(definition) ?? (hasLand ? 'dry land' : undefined);
  refuseIf(
    grid === 'collocated' && reason,
    `scheme.grid: the collocated scheme is for a plain box, and this case has ${reason}. Set scheme.grid to auto or staggered`,
  );
  refuseIf(
    grid === 'staggered' && definition.equations === 'wave',
    'scheme.grid: the staggered scheme is for the Euler equations, not for "equations: wave"',
  );
  return grid === 'staggered' || reason !== undefined;
}

/** For a case that was resolved with the defaults of the collocated scheme: its scheme with those of the staggered one in their place. */
function withStaggeredDefaults(definition: Case): Case['scheme'] {
  const scheme: Partial<Case['scheme']> = { ...definition.scheme };
  const resolved = (isOnFaces: boolean, without = {}): Case['scheme'] =>
    withSchemeDefaults({ ...definition, scheme: { ...(scheme as Case['scheme']), ...without } }, isOnFaces);
  // Each default depends on the keys after it.
  for (const key of ['cfl', 'tableau', 'order'] as const)
    if (scheme[key] === resolved(false, { [key]: undefined })[key]) delete scheme[key];
  return resolved(true);
}

/** Release 0.2.0 had only the collocated scheme, and stored its defaults with every case. */
export function upgraded(definition: Case): Case {
  return isStaggered(definition) ? { ...definition, scheme: withStaggeredDefaults(definition) } : definition;
}

/** The scheme of a case that takes the staggered one. */
export function staggeredScheme(definition: Case): Case['scheme'] {
  return isStaggered(definition) ? definition.scheme : withStaggeredDefaults(definition);
}

/** Says which keys of a case the scheme that it takes does not read. */
export function notesOn(definition: Case, isOnFaces: boolean, projectsOnce = false): string[] {
  if (!isOnFaces)
    return definition.scheme.pressureTolerance
      ? ['scheme.pressureTolerance does not apply to the collocated scheme, which this plain box takes.']
      : [];
  const scheme = staggeredScheme(definition);
  const plain = { method: 'imex', reconstruction: 'central', pressureSolver: 'auto', shocks: false } as const;
  const usual = withSchemeDefaults(
    { ...definition, scheme: { ...plain, ...(projectsOnce && { preset: 'fast' }) } },
    true,
  );
  const unread = COLLOCATED_KEYS.filter((key) => scheme[key] !== usual[key]).map((key) => `scheme.${key}`);
  if (unread.length === 0) return [];
  const follows = scheme.method === 'explicit' ? ' Its steps follow the sound, as those of an explicit method do.' : '';
  return [
    `${unread.join(', ')} ${unread.length > 1 ? 'do' : 'does'} not apply to the staggered scheme, which this case takes, and can be left out.${follows}`,
  ];
}
