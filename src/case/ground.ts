import { InputError } from '../common/errors';
import { extent, meanOf } from '../common/field';
import { formatNumber } from '../common/format';
import { dependencies } from '../expression/tree';
import type { Mover } from '../model/bodies';
import { fillClosed, inFluid } from '../model/cover';
import type { Solids } from '../model/domain';
import { expressionsOf } from '../model/formulas';
import { describeCell } from '../model/grid';
import type { Fluid, Water } from '../model/terrain';
import { gravityOf, isWater } from './equations';
import { namesFile } from './file-names';
import { checkFormulas, formulasOf, sampleKeys } from './formulas';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** What the fluid of a case lies on and between, as the grid has it. A checkpoint keeps all of it. */
export interface Ground extends Pick<Fluid, 'rest'> {
  /** ρ₀. Over terrain it is only a typical density. */
  referenceDensity: number;
  solids?: Solids;
  movers?: Mover[];
  water?: Water;
  /** Whether it is so viscous that even a plain box takes the staggered scheme. */
  creeps?: boolean;
}

/** What the bed, or else the reference density, depends on. */
function variablesOfGround(definition: Case): { key: string; names: Set<string> } {
  const key = isWater(definition) ? 'bed' : 'referenceDensity';
  const given = definition[key] ?? 1;
  if (namesFile(given) || typeof given === 'object' || typeof given === 'function') return { key, names: new Set('x') };
  const formulas = formulasOf(definition, '', { [key]: given });
  return { key, names: dependencies(expressionsOf(formulas), formulas.definitions).freeVariables };
}

export function mayHaveTerrain(definition: Case): boolean {
  return variablesOfGround(definition).names.size > 0;
}

export function checkGround(definition: Case): void {
  const { bed, referenceDensity, equations } = definition;
  checkFormulas(definition, '', { bed, referenceDensity });
  const { key, names } = variablesOfGround(definition);
  refuseIf(names.has('t'), `${key} names t, but it cannot change in time`);
  refuseIf(
    equations === 'wave' && names.size > 0,
    'A referenceDensity that varies is for the Euler equations, not for "equations: wave"',
  );
}

/** Before any field is sampled. */
export function unsampledGround(definition: Case): Ground {
  const { referenceDensity } = definition;
  return {
    referenceDensity: typeof referenceDensity === 'number' ? referenceDensity : 1,
    rest: mayHaveTerrain(definition) ? new Float64Array() : undefined,
    water: isWater(definition)
      ? { gravity: gravityOf(definition), level: 0, bed: new Float64Array(), edges: [] }
      : undefined,
  };
}

/** From a density at rest that turns out uniform or not. `typical` is ρ₀ if not, and fills the closed cells. */
export function groundOf(rest: Float64Array, typical: number, solids?: Solids): Ground {
  const { lowest, highest } = extent(inFluid({ solids }, rest));
  return lowest === highest
    ? { referenceDensity: lowest, solids }
    : { referenceDensity: typical, solids, rest: fillClosed({ solids }, rest, typical) };
}

/** Of a gas. `density` is the initial one, if the case gives that. */
export function gasGround(definition: Case, solids?: Solids, density?: Float64Array): Ground {
  const { referenceDensity = density ? meanOf(density) : 1, grid } = definition;
  if (typeof referenceDensity === 'number') return { referenceDensity, solids };
  const [rest] = sampleKeys(definition, '', { referenceDensity }, 0, solids).referenceDensity!;
  const empty = rest.findIndex((value, cell) => value <= 0 && solids?.fraction[cell] !== 0);
  if (empty >= 0)
    throw new InputError(
      `referenceDensity must be greater than 0, but is ${formatNumber(rest[empty])} in ${describeCell(grid, empty)}`,
    );
  return groundOf(rest, meanOf(inFluid({ solids }, rest)), solids);
}
