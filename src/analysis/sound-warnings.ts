import { dot } from '../common/field';
import { formatNumber } from '../common/format';
import { gradient } from '../cpu/collocated/differences';
import { FourierSolver } from '../cpu/fourier/solver';
import { shownDivergence, shownSlope } from '../cpu/shown';
import { enthalpyOf } from '../model/enthalpy';
import { Sources } from '../cpu/collocated/sources';
import { energy } from '../model/diagnostics';
import type { State } from '../model/fields';
import { continuedPressure, soundSpeed } from '../model/gas';
import { cellCount } from '../model/grid';
import { meanSquareOver, varianceOver } from '../model/means';
import { flowDimensions, hasSupplies, resolvedWidths } from '../model/model';
import { openSides } from '../model/openings';
import { averagedOn, evenGridOver } from '../model/regrid';
import { isPeriodic } from '../model/sides';
import { fieldIn, givenAt } from '../model/source-fields';
import { orderOf } from '../scheme/order-conditions';
import { pressureOperator } from '../scheme/pressure-operator';
import type { Problem } from '../scheme/problem';
import type { Collocation } from '../scheme/stencils';
import { isDriven } from '../scheme/step-control';
import { surfaceWaves } from './surface-waves';

/** The shares of the energy that are worth a warning: in sound of any kind, and in the part of u that is a gradient. */
const MUCH_ENERGY = { sound: 0.2, gradient: 0.0025 };

/** Sound counts as unresolved if the steps lose this share of its amplitude or, in radians, of its phase. */
const TOLERABLE_ERROR = 0.2;

/** The Poisson equation of the split is solved on the means over at most so many even cells, as only a share is wanted. */
const MOST_CELLS_TO_SPLIT = 2 ** 16;

/** The mean of |Dφ|², where D·Dφ = `spread`: the part of |u|² that is a gradient. */
function gradientPart(mesh: Collocation, spread: Float64Array): number {
  const { grid } = mesh;
  const { cells } = evenGridOver(mesh.grid);
  const shrinking = Math.min(1, (MOST_CELLS_TO_SPLIT / cellCount({ cells })) ** (1 / flowDimensions(mesh)));
  const coarse = {
    ...grid,
    focus: undefined,
    cells: cells.map((n) => Math.max(Math.min(n, 8), Math.round(n * shrinking))),
  };
  const means = averagedOn(grid, spread, coarse);
  return dot(means, new FourierSolver({ ...mesh, grid: coarse }).solve(0, 1, means)) / means.length;
}

/** The share of the pressure's differences that no force holds. That of a hydrostatic state, or of a river that friction holds back, is not sound. */
function unbalancedShare(problem: Problem, state: State<Float64Array>): number {
  if (!isDriven(problem)) return 1;
  const { gas, grid, rest, sources } = problem;
  if (problem.isStaggered) {
    const psi = state.sigma.map((sigma, cell) => enthalpyOf(gas, sigma, rest?.[cell] ?? gas.referenceDensity));
    const slopes = state.momentum.map((_, axis) => shownSlope(problem, psi, axis, (side) => side.sigma));
    const force = sources.find(({ kind }) => kind === 'force');
    const held = force && fieldIn(force, problem, givenAt(force, problem, 0), () => state);
    const left = slopes.map((slope, axis) => slope.map((value, cell) => value && value - (held?.[axis][cell] ?? 0)));
    return Math.min(1, meanSquareOver(grid, ...left) / meanSquareOver(grid, ...slopes) || 0);
  }
  const slopes = gradient(
    problem,
    state.sigma.map((sigma) => continuedPressure(gas, sigma)),
  );
  const rates = slopes.map((slope) => slope.map((value) => -value));
  new Sources(problem).addTo(rates, state, 0);
  return Math.min(1, meanSquareOver(grid, ...rates) / meanSquareOver(grid, ...slopes) || 0);
}

/** Whether sound crosses at most one cell in a step of this length. */
export function followsSound(problem: Problem, step: number): boolean {
  return soundSpeed(problem.gas, 0) * step <= Math.min(...resolvedWidths(problem));
}

/** Whether steps of this length get sound of the wave number `k` wrong by the end of the run. */
function isUnresolved(problem: Problem, step: number, k: number): boolean {
  const speed = soundSpeed(problem.gas, 0);
  // Shorter steps would gain little, as the grid's own error then leads.
  if (followsSound(problem, step)) return false;
  const turn = speed * k * step;
  const errorPerRadian = orderOf(problem.tableau) === 1 ? turn / 2 : turn ** 2 / 24;
  return errorPerRadian * speed * k * problem.stepRule.end > TOLERABLE_ERROR;
}

/** Over terrain a share is only an estimate, which may pass 1. */
const percent = (share: number): string => `${formatNumber(100 * Math.min(1, share), 2)}%`;

const TO_RESOLVE = 'time.acousticCfl=0.45';

function unresolvedText({ water }: Problem, share: number): string {
  return (
    `${water ? 'Wave motion' : 'Sound'} holds ${percent(share)} of the initial energy, and the steps are too long to resolve it, so it is damped or distorted. ` +
    `To resolve it, set ${TO_RESOLVE}. To start from well-prepared data without it, set project=true.`
  );
}

/** Where there is dry ground, σ tells nothing of waves. And the start of a flood that is fed is soon forgotten. */
function shoreWaveWarnings(
  problem: Problem,
  state: State<Float64Array>,
  velocity: Float64Array[],
  step: number,
): string[] {
  const isFed = hasSupplies(problem) || openSides(problem).some(({ opening }) => opening.kind === 'inflow');
  const waves = isFed ? undefined : surfaceWaves(problem, state.sigma, velocity);
  return waves && waves.share > MUCH_ENERGY.sound && isUnresolved(problem, step, waves.k)
    ? [unresolvedText(problem, waves.share)]
    : [];
}

/** Of initial data that hold sound which steps of this length do not follow. */
export function soundWarnings(
  problem: Problem,
  state: State<Float64Array>,
  velocity: Float64Array[],
  step: number,
): string[] {
  const { gas, grid, sides } = problem;
  if (problem.explicitSound) return [];
  if (problem.water?.hasFronts || problem.wetting?.lift) return shoreWaveWarnings(problem, state, velocity, step);
  // A uniform stream along a periodic axis only carries the rest along, so it does not count.
  const motion = energy(
    gas,
    0,
    velocity.reduce(
      (sum, u, axis) => sum + (isPeriodic(sides[axis]) ? varianceOver(grid, u) : meanSquareOver(grid, u)),
      0,
    ),
  );
  const compression = energy(gas, varianceOver(grid, state.sigma), 0);
  const total = motion + compression;
  // What is left of a uniform stream is rounding.
  if (total <= 1e-24 * energy(gas, 0, meanSquareOver(grid, ...velocity))) return [];

  // A stream that does not yet know of a body or a side is the usual start, and the first step puts it right.
  const spread = shownDivergence(problem, velocity, state.sigma);
  const mayBeMuch =
    energy(gas, 0, meanSquareOver(grid, spread) / pressureOperator(problem).spectrum.lowest) >
    MUCH_ENERGY.gradient * total;
  const gradientSquared = mayBeMuch ? gradientPart(problem, spread) : 0;
  const inVelocity = energy(gas, 0, gradientSquared) / total;
  const inDensity =
    compression > 0.1 * MUCH_ENERGY.sound * total ? (unbalancedShare(problem, state) * compression) / total : 0;

  if (inVelocity + inDensity > MUCH_ENERGY.sound && inDensity > 0.1 * inVelocity) {
    const slopes = velocity.map((_, axis) => shownSlope(problem, state.sigma, axis, (side) => side.sigma));
    const k = Math.sqrt(meanSquareOver(grid, ...slopes) / varianceOver(grid, state.sigma));
    return isUnresolved(problem, step, k) ? [unresolvedText(problem, inVelocity + inDensity)] : [];
  }
  const k = Math.sqrt(meanSquareOver(grid, spread) / gradientSquared);
  // On a coarse grid, D finds a divergence of this order even in a field that has none.
  const truncation = (k * Math.min(...resolvedWidths(problem))) ** 4 / 16;
  if (!(inVelocity > Math.max(MUCH_ENERGY.gradient, truncation)) || !isUnresolved(problem, step, k)) return [];
  return [
    `The initial data are not well prepared: ${percent(inVelocity)} of their energy is in a divergence of the velocity, which spoils the first steps. ` +
      `To remove it before the run, set project=true.${gas.mach > 0 ? ` If it is ${problem.water ? 'wave motion' : 'sound'} that you want, set ${TO_RESOLVE}.` : ''}`,
  ];
}
