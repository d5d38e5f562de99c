import { gasOf } from '../model/equations';
import { DEFAULT_ARRIVAL_DEPTH } from '../model/flood-marks';
import { CASE_UNITS } from '../model/units';
import { DEFAULT_TOLERANCE } from '../scheme/elliptic';
import { UNIT_SLOPES, type Problem } from '../scheme/problem';
import { STAGGERED_TABLEAU } from '../scheme/stages';
import { STENCILS } from '../scheme/stencils';
import { defaultCfl } from '../scheme/step-control';
import { butcher, type Tableau } from '../scheme/tableau';
import { resolveTableau } from './coefficients';
import { unsampledGround, type Ground } from './ground';
import { stencilOf } from './presets';
import type { Case } from './schema';
import { isStaggered, staggeredScheme } from './scheme-choice';
import { sidesOf } from './sides';
import { sourcesOf } from './sources';
import { tracersOf } from './tracers';
import { withDatums } from './water-sides';
import { wettingOf } from './wetting';

/** An explicit scheme is the explicit half of a tableau, with every term in its flux. */
function explicitHalf({ explicit }: Tableau): Tableau {
  return { explicit, implicit: butcher(explicit.a.map(() => [])) };
}

type Choice = Pick<Problem, 'isStaggered' | 'tableau' | 'stencil' | 'explicitSound' | 'stepRule'>;

function collocated(definition: Case): Choice {
  const { scheme, time } = definition;
  const tableau = resolveTableau(definition);
  const explicitSound = scheme.method === 'explicit';
  return {
    isStaggered: false,
    tableau: explicitSound ? explicitHalf(tableau) : tableau,
    stencil: stencilOf(definition),
    explicitSound,
    stepRule: { cfl: scheme.cfl, ...time },
  };
}

/** Its `stencil` serves for the slopes of what is shown. Whoever asks for an explicit method gets steps that resolve sound. */
function staggered(definition: Case): Choice {
  const { cfl, method } = staggeredScheme(definition);
  const acousticCfl =
    definition.time.acousticCfl ?? (method === 'explicit' ? defaultCfl(definition.grid.cells.length) : undefined);
  return {
    isStaggered: true,
    tableau: STAGGERED_TABLEAU,
    stencil: STENCILS.second,
    explicitSound: false,
    stepRule: { cfl, ...definition.time, acousticCfl },
  };
}

/** The model and the scheme of a case, before any field is sampled. That is enough to know its size, even without its `ground`. */
export function outline(definition: Case, ground: Ground = unsampledGround(definition)): Problem {
  const { grid, mach, gamma, scheme } = definition;
  const { referenceDensity, solids, movers = [], rest, water } = ground;
  const kind = definition.equations === 'wave' ? 'wave' : 'euler';
  const equations = { kind, stream: definition.advection ?? grid.cells.map(() => 0) } as const;
  const domain = {
    grid: { cells: grid.cells, lower: grid.lower, upper: grid.upper, ...(grid.focus && { focus: grid.focus }) },
    sides: sidesOf(definition),
    solids,
    rest,
    gas: gasOf(equations, { mach, gamma, referenceDensity }),
  };
  const isOnFaces = isStaggered(definition, solids !== undefined || water?.hasFronts) || ground.creeps === true;
  return {
    ...domain,
    sides: water?.bed.length ? withDatums(definition, domain, water) : domain.sides,
    water,
    arrivalDepth: water && (definition.arrivalDepth ?? DEFAULT_ARRIVAL_DEPTH),
    wetting: water && isOnFaces ? wettingOf(definition, domain, referenceDensity) : undefined,
    bodies: Object.keys(definition.bodies ?? {}),
    movers,
    equations,
    isTurbulent: definition.turbulence === 'wale',
    sources: sourcesOf(definition, isOnFaces),
    tracers: Object.keys(definition.tracers ?? {}),
    diffusivities: tracersOf(definition).map(([, { diffusivity }]) => diffusivity),
    probes: Object.entries(definition.probes ?? {}).map(([name, position]) => ({ name, position })),
    averageFrom: definition.average?.from,
    units: CASE_UNITS,
    ...(isOnFaces ? staggered : collocated)(definition),
    // Sound, tracers and bodies that move all need the mass to balance in each stage.
    projectsOnce:
      isOnFaces &&
      scheme.preset === 'fast' &&
      mach === 0 &&
      !water &&
      !rest &&
      movers.length + tracersOf(definition).length === 0,
    shocks: scheme.shocks,
    reconstruction: scheme.reconstruction,
    pressureSolver: scheme.pressureSolver,
    pressureTolerance: scheme.pressureTolerance ?? DEFAULT_TOLERANCE,
    typicalSlopes: UNIT_SLOPES,
    densityRatio: 1,
    dryDensity: 0,
    tracerBounds: [],
  };
}
