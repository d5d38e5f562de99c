import { STAGGERED_CFL } from '../scheme/staggered';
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

/** A preset only chooses the defaults of the other keys of `scheme`, and the flux. The staggered scheme has those of the fast one. */
export function withSchemeDefaults(
  { scheme, equations, grid: axes }: Pick<ParsedCase, 'scheme' | 'equations'> & Pick<Case, 'grid'>,
  isStaggered: boolean,
): Case['scheme'] {
  const dimensions = axes.cells.filter((n, axis) => n > 1 || axes.boundary[axis] !== 'periodic').length || 1;
  const isFast = scheme.preset === 'fast' || isStaggered;
  const { order = isFast && scheme.reconstruction !== 'none' ? 'high' : 'second' } = scheme;
  const { tableau = isFast ? 'fast442' : order === 'high' ? 'ars443' : 'ars222' } = scheme;
  const hasSumRule = stencilOf({ scheme: { ...scheme, order }, equations }).flux === 'skew';
  const usual = (hasSumRule && typeof tableau === 'string' && SUM_RULE_CFL[tableau]) || defaultCfl(dimensions);
  // In a fixed order, so that a case that is resolved again is written out the same.
  const { grid, preset, method, shocks, reconstruction, pressureSolver, pressureTolerance } = scheme;
  return {
    ...(grid && { grid }),
    ...(preset && { preset }),
    method,
    order,
    shocks,
    tableau,
    reconstruction,
    cfl: scheme.cfl ?? (isStaggered ? STAGGERED_CFL : usual),
    pressureSolver,
    ...(pressureTolerance && { pressureTolerance }),
  };
}
