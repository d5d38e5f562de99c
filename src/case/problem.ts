import { AXIS_NAMES } from '../model/grid';
import type { Problem } from '../scheme/solver';
import { butcher, type Tableau } from '../scheme/tableau';
import type { Case } from './case';
import { resolveTableau } from './coefficients';

/** An explicit scheme is the explicit half of a tableau, with every term in its flux. */
function explicitHalf({ explicit }: Tableau): Tableau {
  return { explicit, implicit: butcher(explicit.a.map(() => [])) };
}

/** The problem before any field is sampled: enough to know its size. */
export function outline(definition: Case): Problem {
  const { grid, mach, gamma, referenceDensity = 1, scheme, time } = definition;
  const still = grid.cells.map(() => 0);
  const linear = definition.equations === 'wave';
  const explicitSound = scheme.method === 'explicit';
  const tableau = resolveTableau(scheme.tableau);
  return {
    grid: { ...grid, highOrder: scheme.order === 'high' },
    gas: { mach, gamma, referenceDensity, linear },
    advection: linear ? (definition.advection ?? still) : undefined,
    viscosity: definition.viscosity ?? 0,
    wallVelocity: grid.cells.map((_, axis) =>
      (['Lower', 'Upper'] as const).map((side) => definition.wallVelocity?.[`${AXIS_NAMES[axis]}${side}`] ?? still),
    ),
    tracers: Object.keys(definition.tracers ?? {}),
    tableau: explicitSound ? explicitHalf(tableau) : tableau,
    explicitSound,
    shocks: scheme.shocks,
    reconstruction: scheme.reconstruction,
    pressureSolver: scheme.pressureSolver,
    stepRule: { cfl: scheme.cfl, step: time.step, maxStep: time.maxStep, acousticCfl: time.acousticCfl },
  };
}
