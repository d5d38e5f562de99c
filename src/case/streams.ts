import { greatest, range, sum } from 'd3-array';
import { extent, meanOf } from '../common/field';
import { minus, norm, scaled } from '../common/vector';
import type { Mover } from '../model/bodies';
import { inFluid } from '../model/cover';
import { velocityOf, type State } from '../model/fields';
import { variesInTime } from '../model/formulas';
import { inertia, restStiffness } from '../model/gas';
import { cellSizes } from '../model/grid';
import type { Model } from '../model/model';
import { aperturesOn, openSides, sampleSide, type OpenSide } from '../model/openings';
import { positionAt } from '../model/positions';
import { inertias } from '../model/terrain';
import type { Problem } from '../scheme/problem';

/** A uniform flow. */
export interface Current {
  velocity: number[];
  density: number;
}

/** So many times of a run are searched for the greatest speed. They are spread by the golden ratio, which no period matches. */
const SAMPLES = 256;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The velocity of a body is measured over this share of the run. */
const MOMENT = 2 ** -24;
/** What that leaves of its digits. */
const MOMENT_DIGITS = 6;

/** A velocity counts as uniform, or as lasting, within this share of it. */
const SAMENESS = 0.01;

export function soundIn({ gas }: Model, density: number): number {
  return Math.sqrt(restStiffness(gas, density)) / gas.mach;
}

/** The current that a run ends with, if it has come to stay, as after a ramp. Otherwise the fastest. */
function tellingCurrent(currentAt: (time: number) => Current, end: number): Current {
  const samples = range(SAMPLES).map((i) => end * ((i * GOLDEN) % 1));
  const last = currentAt(end);
  const currents = samples.map(currentAt);
  const stays = currents.every(
    ({ velocity }, i) =>
      samples[i] < 0.75 * end || norm(minus(velocity, last.velocity)) < SAMENESS * norm(last.velocity),
  );
  const all = [...currents, last];
  const most = Math.max(...all.map(({ velocity }) => norm(velocity)));
  // Of the two ways of a swing, that along the axes is taken.
  const fastest = all.filter(({ velocity }) => norm(velocity) >= (1 - SAMENESS) * most);
  return stays ? last : greatest(fastest, ({ velocity }) => norm(velocity) + (sum(velocity) > 0 ? most : 0))!;
}

/** For each face of a side, a weight that is in proportion to its open area. */
export function faceWeights(model: Model, side: OpenSide): number[] {
  const sizes = cellSizes(model.grid);
  return Array.from(aperturesOn(model, side), (aperture, face) => aperture * (sizes?.[side.cells[face]] ?? 1));
}

/** The mean over a side. Below the speed of sound an inflow takes its density from inside. */
function currentOn(model: Model, side: OpenSide, densities: Float64Array, time: number): Current {
  const { motion, sigma } = sampleSide(model, side, time);
  const weights = faceWeights(model, side);
  const { opening } = side;
  const meanOver = (values: ArrayLike<number>): number =>
    values[0] + (sum(weights, (weight, face) => weight * (values[face] - values[0])) / sum(weights) || 0);
  const withDensity = (density: number): Current => ({
    density,
    velocity: scaled(motion.map(meanOver), opening.motionForm === 'velocity' ? 1 : 1 / density),
  });
  const inside = withDensity(meanOver(side.cells.map((cell) => densities[cell])));
  const given = withDensity(
    meanOver(sigma.map((own, face) => inertia(model.gas, own, model.rest?.[side.cells[face]]))),
  );
  const isSupersonic = norm(given.velocity) > soundIn(model, given.density);
  return opening.kind === 'outflow' || (opening.namesDensity && isSupersonic) ? given : inside;
}

/** The sides that are given a stream: the far-field ones, or else the inflows. */
export function streamSides(model: Model): OpenSide[] {
  const far = openSides(model).filter(({ opening }) => opening.isFar);
  return far.length > 0 ? far : openSides(model).filter(({ opening }) => opening.kind === 'inflow');
}

/** That of the side which lets in the most. */
function sideCurrent(problem: Problem, densities: Float64Array): Current | undefined {
  const { grid, stepRule } = problem;
  const found = streamSides(problem).map((side) => {
    const currentAt = (time: number): Current => currentOn(problem, side, densities, time);
    const current = variesInTime(side.opening.formulas) ? tellingCurrent(currentAt, stepRule.end) : currentAt(0);
    const inwards = (side.upper ? -1 : 1) * current.velocity[side.axis];
    return { current, intake: inwards / (grid.upper[side.axis] - grid.lower[side.axis]) };
  });
  const moving = found.filter(({ current }) => norm(current.velocity) > 0);
  return greatest(moving, ({ intake }) => intake)?.current;
}

/** The `fluid` as a body with a motion sees it. */
function towingCurrent(problem: Problem, mover: Mover, fluid: Current): Current {
  const { end } = problem.stepRule;
  const moment = MOMENT * (end || 1);
  return tellingCurrent((time) => {
    const from = Math.max(0, time - moment);
    const [before, after] = [from, from + moment].map((when) => positionAt(problem, mover, when).displacement);
    const own = minus(after, before).map((length) => Number((length / moment).toPrecision(MOMENT_DIGITS)));
    return { ...fluid, velocity: minus(fluid.velocity, own) };
  }, end);
}

/** Undefined unless it is uniform. */
function initialVelocity(model: Model, { sigma, momentum }: State<Float64Array>): number[] | undefined {
  const components = velocityOf(model, sigma, momentum).map((component) => inFluid(model, component));
  const velocity = components.map(meanOf);
  const ranges = components.map(extent);
  return ranges.every(({ lowest, highest }) => highest - lowest <= SAMENESS * norm(velocity)) ? velocity : undefined;
}

/**
 * The stream that each body evidently meets: that of the sides, else that of its own motion through the fluid, else a uniform
 * initial one. Where there is none, the velocity is 0. `problem` and the initial `state` are in the terms of the case.
 */
export function evidentCurrents(problem: Problem, state: State<Float64Array>): Current[] {
  const densities = inertias(problem, state.sigma);
  const still = problem.grid.cells.map(() => 0);
  const density = meanOf(inFluid(problem, densities));
  // A flood has no undisturbed stream.
  if (problem.water?.hasFronts) return problem.bodies.map(() => ({ density, velocity: still }));
  const ofSides = sideCurrent(problem, densities);
  const velocity = initialVelocity(problem, state) ?? still;
  return problem.bodies.map((_, body) => {
    const mover = problem.movers.find((each) => each.body === body && each.motion);
    return ofSides ?? (mover ? towingCurrent(problem, mover, { density, velocity }) : { density, velocity });
  });
}
