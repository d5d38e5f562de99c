import { gasOf } from '../model/equations';
import { AXIS_NAMES, spacing } from '../model/grid';
import { SIDE_KINDS, type Side, type SidePair } from '../model/sides';
import { SOURCE_KINDS, type Source } from '../model/sources';
import { CASE_UNITS } from '../model/units';
import { UNIT_SLOPES, type Problem } from '../scheme/problem';
import { butcher, type Tableau } from '../scheme/tableau';
import { resolveTableau } from './coefficients';
import { formulasOf } from './formulas';
import { stencilOf } from './presets';
import type { Case } from './schema';

/** An explicit scheme is the explicit half of a tableau, with every term in its flux. */
function explicitHalf({ explicit }: Tableau): Tableau {
  return { explicit, implicit: butcher(explicit.a.map(() => [])) };
}

export function sidesOf({ grid, wallVelocity = {} }: Pick<Case, 'grid' | 'wallVelocity'>): SidePair[] {
  return spacing(grid).map((width, axis) => {
    const side = (end: 'Lower' | 'Upper'): Side => {
      const motion = wallVelocity[`${AXIS_NAMES[axis]}${end}`] ?? grid.cells.map(() => 0);
      return SIDE_KINDS[grid.boundary[axis]].make({ axis, width, motion });
    };
    return [side('Lower'), side('Upper')];
  });
}

/** A coefficient of 0 makes no source. */
function sourcesOf(definition: Case): Source[] {
  return SOURCE_KINDS.flatMap((kind): Source[] => {
    const given = definition[kind];
    if (Array.isArray(given)) return [{ kind, strength: [], field: formulasOf(definition, '', { [kind]: given }) }];
    return given ? [{ kind, strength: [given] }] : [];
  });
}

/** The model and the scheme of a case, before any field is sampled. That is enough to know its size. */
export function outline(definition: Case): Problem {
  const { grid, mach, gamma, referenceDensity = 1, scheme, time } = definition;
  const equations = { kind: definition.equations, stream: definition.advection ?? grid.cells.map(() => 0) };
  const explicitSound = scheme.method === 'explicit';
  const tableau = resolveTableau(scheme.tableau);
  return {
    grid: { cells: grid.cells, lower: grid.lower, upper: grid.upper },
    sides: sidesOf(definition),
    equations,
    gas: gasOf(equations, { mach, gamma, referenceDensity }),
    sources: sourcesOf(definition),
    tracers: Object.keys(definition.tracers ?? {}),
    units: CASE_UNITS,
    tableau: explicitSound ? explicitHalf(tableau) : tableau,
    stencil: stencilOf(definition),
    explicitSound,
    shocks: scheme.shocks,
    reconstruction: scheme.reconstruction,
    pressureSolver: scheme.pressureSolver,
    stepRule: { cfl: scheme.cfl, ...time },
    typicalSlopes: UNIT_SLOPES,
    densityRatio: 1,
    tracerBounds: [],
  };
}
