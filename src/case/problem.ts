import { gasOf } from '../model/equations';
import { CASE_UNITS } from '../model/units';
import { defaultPressureTolerance } from '../scheme/iterative-solve';
import { UNIT_SLOPES, type Problem } from '../scheme/problem';
import { butcher, type Tableau } from '../scheme/tableau';
import { resolveTableau } from './coefficients';
import { unsampledGround, type Ground } from './ground';
import { stencilOf } from './presets';
import type { Case } from './schema';
import { sidesOf, withDatums } from './sides';
import { sourcesOf } from './sources';
import { tracersOf } from './tracers';

/** An explicit scheme is the explicit half of a tableau, with every term in its flux. */
function explicitHalf({ explicit }: Tableau): Tableau {
  return { explicit, implicit: butcher(explicit.a.map(() => [])) };
}

/** The model and the scheme of a case, before any field is sampled. That is enough to know its size, even without its `ground`. */
export function outline(definition: Case, ground: Ground = unsampledGround(definition)): Problem {
  const { grid, mach, gamma, scheme, time } = definition;
  const { referenceDensity, solids, rest, water } = ground;
  const kind = definition.equations === 'wave' ? 'wave' : 'euler';
  const equations = { kind, stream: definition.advection ?? grid.cells.map(() => 0) } as const;
  const explicitSound = scheme.method === 'explicit';
  const tableau = resolveTableau(scheme.tableau);
  const mesh = {
    grid: { cells: grid.cells, lower: grid.lower, upper: grid.upper },
    sides: sidesOf(definition),
    solids,
    rest,
    gas: gasOf(equations, { mach, gamma, referenceDensity }),
    stencil: stencilOf(definition),
  };
  return {
    ...mesh,
    sides: water?.bed.length ? withDatums(definition, mesh, water) : mesh.sides,
    water,
    bodies: Object.keys(definition.bodies ?? {}),
    equations,
    sources: sourcesOf(definition),
    tracers: Object.keys(definition.tracers ?? {}),
    diffusivities: tracersOf(definition).map(([, { diffusivity }]) => diffusivity),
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
    dryDensity: 0,
    tracerBounds: [],
  };
}
