import type { Solids } from '../model/domain';
import { gasOf } from '../model/equations';
import { SOURCE_KINDS, type Source } from '../model/sources';
import { CASE_UNITS } from '../model/units';
import { defaultPressureTolerance } from '../scheme/iterative-solve';
import { UNIT_SLOPES, type Problem } from '../scheme/problem';
import { butcher, type Tableau } from '../scheme/tableau';
import { resolveTableau } from './coefficients';
import { formulasOf } from './formulas';
import { stencilOf } from './presets';
import type { Case } from './schema';
import { sidesOf } from './sides';

/** An explicit scheme is the explicit half of a tableau, with every term in its flux. */
function explicitHalf({ explicit }: Tableau): Tableau {
  return { explicit, implicit: butcher(explicit.a.map(() => [])) };
}

/** A coefficient of 0 makes no source. */
function sourcesOf(definition: Case): Source[] {
  return SOURCE_KINDS.flatMap((kind): Source[] => {
    const given = definition[kind];
    if (Array.isArray(given)) return [{ kind, strength: [], field: formulasOf(definition, '', { [kind]: given }) }];
    return given ? [{ kind, strength: [given] }] : [];
  });
}

/** The model and the scheme of a case, before any field is sampled. That is enough to know its size, even without its `solids`. */
export function outline(definition: Case, solids?: Solids): Problem {
  const { grid, mach, gamma, referenceDensity = 1, scheme, time } = definition;
  const equations = { kind: definition.equations, stream: definition.advection ?? grid.cells.map(() => 0) };
  const explicitSound = scheme.method === 'explicit';
  const tableau = resolveTableau(scheme.tableau);
  const mesh = {
    grid: { cells: grid.cells, lower: grid.lower, upper: grid.upper },
    sides: sidesOf(definition),
    solids,
    stencil: stencilOf(definition),
  };
  return {
    ...mesh,
    bodies: Object.keys(definition.bodies ?? {}),
    equations,
    gas: gasOf(equations, { mach, gamma, referenceDensity }),
    sources: sourcesOf(definition),
    tracers: Object.keys(definition.tracers ?? {}),
    probes: Object.entries(definition.probes ?? {}).map(([name, position]) => ({ name, position })),
    averageFrom: definition.average?.from,
    hidesStripes: false,
    units: CASE_UNITS,
    tableau: explicitSound ? explicitHalf(tableau) : tableau,
    explicitSound,
    shocks: scheme.shocks,
    reconstruction: scheme.reconstruction,
    pressureSolver: scheme.pressureSolver,
    pressureTolerance: scheme.pressureTolerance ?? defaultPressureTolerance(mesh),
    stepRule: { cfl: scheme.cfl, ...time },
    typicalSlopes: UNIT_SLOPES,
    densityRatio: 1,
    tracerBounds: [],
  };
}
