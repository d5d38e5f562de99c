import { FAST_STENCIL, STENCILS, type Stencil } from '../scheme/stencils';
import { defaultCfl, SUM_RULE_CFL } from '../scheme/step-control';
import type { Case, ParsedCase } from './schema';

/** The flux of the fast preset is for the IMEX scheme on the Euler equations. A key that asks for another gets the paper's. */
export function stencilOf({ scheme, equations }: Pick<ParsedCase, 'scheme' | 'equations'>): Stencil {
  const { preset, order = 'second', method, reconstruction } = scheme;
  const isFast =
    preset === 'fast' && order === 'high' && method === 'imex' && reconstruction === 'central' && equations !== 'wave';
  return isFast ? FAST_STENCIL : STENCILS[order];
}

/** A preset only chooses the defaults of the other keys of `scheme`, and the flux. */
export function withSchemeDefaults({ scheme, equations }: ParsedCase, dimensions: number): Case['scheme'] {
  const isFast = scheme.preset === 'fast';
  const { order = isFast && scheme.reconstruction !== 'none' ? 'high' : 'second' } = scheme;
  const { tableau = isFast ? 'fast442' : order === 'high' ? 'ars443' : 'ars222' } = scheme;
  const hasSumRule = stencilOf({ scheme: { ...scheme, order }, equations }).flux === 'skew';
  const { cfl = (hasSumRule && typeof tableau === 'string' && SUM_RULE_CFL[tableau]) || defaultCfl(dimensions) } =
    scheme;
  // In a fixed order, so that a case that is resolved again is written out the same.
  const { preset, method, shocks, reconstruction, pressureSolver, pressureTolerance } = scheme;
  return {
    ...(preset && { preset }),
    method,
    order,
    shocks,
    tableau,
    reconstruction,
    cfl,
    pressureSolver,
    ...(pressureTolerance && { pressureTolerance }),
  };
}
