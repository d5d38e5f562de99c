import type { Extent } from '../common/field';
import { narrowing } from '../mesh/narrows';
import { averagedFieldCount } from '../model/averages';
import type { Mover } from '../model/bodies';
import { fillClosed } from '../model/cover';
import type { State, WholeState } from '../model/fields';
import { inertia, pressureDeviation, type Gas } from '../model/gas';
import type { Model } from '../model/model';
import { withEntering } from '../model/openings';
import type { GhostRule, Side, SidePair } from '../model/sides';
import { withStrength } from '../model/source-fields';
import { definitionOf } from '../model/sources';
import { momentumUnit, pressureUnit, rescaled, timeUnit, tracerOffset, type Units } from '../model/units';
import type { Problem } from '../scheme/problem';
import { SHOCK_CONSTANTS } from '../scheme/shock-switch';
import type { Progress } from '../scheme/solver';
import { withPositiveWeights } from '../scheme/stencils';
import type { Calibration } from './calibration';
import type { Ground } from './ground';
import { lessLift, liftedFluid } from './lift';
import { outline } from './problem';
import type { Case } from './schema';
import { withExtremes } from './side-extremes';
import { solverWetting } from './wetting';

/** The problem in the terms of the case, on its ground, with the strengths of its sources and its sides. `tracerBounds` are the initial ones. */
export function statedProblem(definition: Case, ground: Ground, tracerBounds: Extent[]): Problem {
  const { end } = definition.time;
  const bare = outline(definition, ground);
  const problem = { ...bare, sides: withExtremes(bare, end) };
  const ranges = tracerBounds.map((bounds, i) => withEntering(problem, bounds, i));
  return { ...problem, sources: problem.sources.map((source) => withStrength(source, problem, end, ranges)) };
}

/** A stream that does not yet know of the bodies speeds up within its first step, which bears this factor. */
const BORNE_NARROWING = 2;

const inUnit = ({ lowest, highest }: Extent, unit: number, offset = 0): Extent => ({
  lowest: (lowest - offset) / unit,
  highest: (highest - offset) / unit,
});

function solverGas(gas: Gas, { sigmaOffset, units }: Calibration): Gas {
  const sigmaOverDensity = units.sigma / units.density;
  return {
    gamma: gas.gamma,
    mach: gas.mach * Math.sqrt(sigmaOverDensity),
    compressibility: gas.compressibility * sigmaOverDensity,
    referenceDensity: inertia(gas, sigmaOffset) / units.density,
    referenceStiffness:
      (gas.referenceStiffness *
        (inertia(gas, sigmaOffset) / gas.referenceDensity) ** (gas.gamma - 1) *
        sigmaOverDensity) /
      units.speed ** 2,
  };
}

function solverSide(side: Side, gas: Gas, { sigmaOffset, units }: Calibration): Side {
  const convert = ({ a, b }: GhostRule, unit: number, offset = 0): GhostRule => ({
    a,
    b: (b + (a - 1) * offset) / unit,
  });
  // An open side holds nothing until a stage gives it its values.
  if (side.opening) {
    const sigmaRange = side.opening.sigmaRange && inUnit(side.opening.sigmaRange, units.sigma, sigmaOffset);
    const inDepths = (heights: number[]): number[] => heights.map((height) => height / units.density);
    const { ground, rating } = side.opening;
    const opening = {
      ...{ ...side.opening, sigmaRange, tracerRanges: undefined, origin: { gas, sigmaOffset } },
      ground: ground && { ...ground, rest: inDepths(ground.rest), lift: inDepths(ground.lift) },
      rating: rating?.map(([height, passed]) => [
        (height - gas.mach ** 2 * sigmaOffset) / units.density,
        passed / momentumUnit(units),
      ]),
    };
    return { ...side, motion: side.motion.map((speed) => speed / units.speed), opening };
  }
  return {
    wraps: side.wraps,
    holding: side.holding && { ...side.holding, ranges: undefined },
    motion: side.motion.map((speed) => speed / units.speed),
    sigma: convert(side.sigma, units.sigma, sigmaOffset),
    pressure: convert(side.pressure, pressureUnit(units), pressureDeviation(gas, sigmaOffset)),
    tracer: convert(side.tracer, units.tracer),
    momentum: side.momentum.map((rule) => convert(rule, momentumUnit(units))),
    velocity: side.velocity.map((rule) => convert(rule, units.speed)),
    viscousVelocity: side.viscousVelocity.map((rule) => convert(rule, units.speed)),
  };
}

function solverMover({ distances, about, spring, speeds, ...mover }: Mover, units: Units): Mover {
  const mass = units.density * units.length ** about.length;
  const time = timeUnit(units);
  return {
    ...mover,
    distances: {
      grid: rescaled(distances.grid, 1 / units.length),
      values: distances.values.map((distance) => distance / units.length),
    },
    about: about.map((place) => place / units.length),
    spring: spring && {
      mass: spring.mass / mass,
      stiffness: spring.stiffness.map((stiffness) => stiffness && (stiffness * time ** 2) / mass),
      damping: spring.damping.map((damping) => (damping * time) / mass),
      displacement: spring.displacement.map((length) => length / units.length),
    },
    speeds: speeds.map((speed) => speed / units.speed),
  };
}

/** The `stated` problem as a solver gets it: in the solver's units, and about its own ρ₀. */
export function solverProblem(stated: Problem, calibration: Calibration): Problem {
  const { units, typicalSlopes, densityRatios, tracerBounds } = calibration;
  const isTooSteep = stated.shocks && densityRatios.nearby > SHOCK_CONSTANTS.STEEPEST_FOR_HIGH_ORDER;
  const { end, step, maxStep } = stated.stepRule;
  const { solids, water, wetting, arrivalDepth, averageFrom } = stated;
  const { rest } = liftedFluid(stated);
  const time = timeUnit(units);
  const walls = solids && {
    ...solids.walls,
    friction: solids.walls.friction.map((friction) => friction * units.length ** 2),
    sliding: solids.walls.sliding.map((speed) => speed / units.speed),
  };
  return {
    ...stated,
    solids: solids && { ...solids, walls: walls! },
    movers: stated.movers.map((mover) => solverMover(mover, units)),
    rest: rest?.map((density) => density / units.density),
    water: water && {
      gravity: water.gravity,
      level: water.level + stated.gas.mach ** 2 * calibration.sigmaOffset,
      bed: new Float64Array(),
      edges: water.edges,
      hasFronts: water.hasFronts,
    },
    arrivalDepth: arrivalDepth && arrivalDepth / units.density,
    wetting: wetting && solverWetting(wetting, water!, stated.grid, units),
    diffusivities: stated.diffusivities.map((diffusivity) => diffusivity / (units.length * units.speed)),
    probes: stated.probes.map(({ name, position }) => ({ name, position: position.map((x) => x / units.length) })),
    averageFrom: averageFrom && averageFrom / time,
    units,
    grid: rescaled(stated.grid, 1 / units.length),
    sides: stated.sides.map((pair) => pair.map((side) => solverSide(side, stated.gas, calibration)) as SidePair),
    equations: { ...stated.equations, stream: stated.equations.stream.map((speed) => speed / units.speed) },
    gas: solverGas(stated.gas, calibration),
    sources: stated.sources.map((source) => ({
      ...source,
      strength: source.strength.map((size) => size / definitionOf(source).unit(units)),
    })),
    stencil: isTooSteep ? withPositiveWeights(stated.stencil) : stated.stencil,
    densityRatio: densityRatios.overall,
    dryDensity: calibration.dryDensity / units.density,
    stepRule: {
      ...stated.stepRule,
      firstShare:
        1 /
        Math.max(
          isTooSteep && stated.tableau.explicit.b.length > 3 ? densityRatios.nearby : 1,
          narrowing(stated) / BORNE_NARROWING,
        ),
      end: end / time,
      step: step && step / time,
      maxStep: maxStep && maxStep / time,
    },
    typicalSlopes: {
      momentum: (typicalSlopes.momentum * units.length) / momentumUnit(units),
      density: (typicalSlopes.density * units.length) / units.density,
      momentumFlux: (typicalSlopes.momentumFlux * units.length) / pressureUnit(units),
      densityFlux: (typicalSlopes.densityFlux * units.length) / momentumUnit(units),
    },
    tracerBounds: tracerBounds.map((bounds, i) =>
      inUnit(withEntering(stated, bounds, i), units.tracer, tracerOffset(units, i)),
    ),
  };
}

/** Turns a state in the terms of the case into the solver's, in place. All is 0 in closed cells. */
export function toSolverState(
  model: Model,
  state: State<Float64Array>,
  { sigmaOffset, units }: Calibration,
): WholeState<Float64Array> {
  const convert = (field: Float64Array, unit: number, offset = 0): void => {
    for (let cell = 0; cell < field.length; cell++) field[cell] = (field[cell] - offset) / unit;
    fillClosed(model, field);
  };
  state.sigma.set(lessLift(model, state.sigma));
  convert(state.sigma, units.sigma, sigmaOffset);
  for (const component of state.momentum) convert(component, momentumUnit(units));
  state.tracers?.forEach((tracer, i) => convert(tracer, units.tracer, tracerOffset(units, i)));
  const integrals = Array.from({ length: 2 * averagedFieldCount(model) }, () => new Float64Array(state.sigma.length));
  return {
    ...state,
    ...(integrals.length > 0 && { integrals }),
  };
}

/** The same progress, with its times multiplied by `factor`. */
export function retimed(progress: Progress, factor: number): Progress {
  return { ...progress, time: progress.time * factor, lastStep: progress.lastStep * factor };
}
