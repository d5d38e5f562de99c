import { resolveCase } from '../../case/case';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { isStaggered } from '../../case/scheme-choice';
import { STAGGERED_CFL } from '../../scheme/staggered';

/** The schemes that can run beside that of a case. Each keeps the case's choice at shocks. */
const RIVALS: Record<string, { label: string; scheme: Overrides }> = {
  explicit: { label: 'Explicit', scheme: { method: 'explicit' } },
  paper: { label: 'IMEX', scheme: {} },
  fast: { label: 'IMEX, fast preset', scheme: { preset: 'fast' } },
  high: { label: 'IMEX, high order', scheme: { order: 'high' } },
  first: { label: 'IMEX, first order', scheme: { tableau: 'euler111', reconstruction: 'none' } },
};

/** Outside a plain box there is one scheme, so its rivals differ in their steps. */
const STAGGERED_RIVALS: typeof RIVALS = {
  shorter: { label: 'IMEX, half the step', scheme: { cfl: STAGGERED_CFL / 2 } },
  explicit: { label: 'Steps that follow sound', scheme: { method: 'explicit' } },
  paper: RIVALS.paper,
};

export interface Rival {
  key: string;
  label: string;
  definition: Case;
}

/** Those that can solve the case, and are not its own. */
export function rivalsOf(stated: Case): Rival[] {
  const own = stated.scheme;
  const numerics = ({ method, order, tableau, reconstruction, cfl }: Case['scheme']): string =>
    JSON.stringify([method, order, tableau, reconstruction, cfl]);
  return Object.entries(isStaggered(stated) ? STAGGERED_RIVALS : RIVALS).flatMap(([key, { label, scheme }]) => {
    try {
      const definition = resolveCase({ ...stated, scheme: { ...scheme, grid: own.grid, shocks: own.shocks } });
      return numerics(definition.scheme) === numerics(own) ? [] : [{ key, label, definition }];
    } catch {
      return [];
    }
  });
}

/** For the scheme of a case beside its rival. */
export function ownLabel({ scheme }: Case, rival: Rival): string {
  const method = scheme.method === 'explicit' ? 'Explicit' : 'IMEX';
  return rival.definition.scheme.method === scheme.method ? `${method}, as in the case` : method;
}
