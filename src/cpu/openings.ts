import { GivenSides } from '../model/balance';
import type { State, WholeState } from '../model/fields';
import { continuedPressure, inertia, soundSpeed, stiffness } from '../model/gas';
import { spacing, stride } from '../model/grid';
import type { OpenSide, SideValues } from '../model/openings';
import type { GhostRule, Side, SidePair } from '../model/sides';
import { lookingDistances, OUTFLOW_CONSTANTS, samplingStep } from '../scheme/open-sides';
import type { Problem } from '../scheme/problem';

const { RELAXATION, SAMPLED_FACES, LEAST_OUTFLOW } = OUTFLOW_CONSTANTS;

/** One open side at one moment of a step. All that its values take from the flow, they take from the start of the step. */
interface Moment {
  problem: Problem;
  side: OpenSide;
  given: SideValues;
  start: State<Float64Array>;
  /** The side's part of the memory at the start, and where to leave that of this moment. */
  memory: Float64Array;
  nextMemory: Float64Array;
  /** The time since the start of the step. */
  delay: number;
}

const withPerFace = (rules: GhostRule[], parts: Float64Array[]): GhostRule[] =>
  rules.map((rule, c) => ({ ...rule, perFace: parts[c] }));

/** Below the speed of sound the density comes from inside. Above it, nothing from inside can reach the side. */
function inflowRules({ problem: { gas, rest }, side, given, start, memory }: Moment, rules: Side): Side {
  const { opening, axis, upper, cells } = side;
  const givesVelocity = opening.motionForm === 'velocity';
  const sigma = given.sigma.map((value, face) => {
    const outside = opening.densityForm ? value : memory[2 * face];
    const inwards =
      ((upper ? -1 : 1) * given.motion[axis][face]) / (givesVelocity ? 1 : inertia(gas, outside, rest?.[cells[face]]));
    return inwards > soundSpeed(gas, outside, rest?.[cells[face]]) ? outside : start.sigma[cells[face]];
  });
  const twice = (power: number): Float64Array[] =>
    given.motion.map((component) =>
      component.map((value, face) => 2 * value * inertia(gas, sigma[face], rest?.[cells[face]]) ** power),
    );
  return {
    ...rules,
    sigma: { ...rules.sigma, perFace: sigma.map((value, face) => value - start.sigma[cells[face]]) },
    momentum: withPerFace(rules.momentum, twice(givesVelocity ? 1 : 0)),
    viscousVelocity: withPerFace(rules.viscousVelocity, twice(givesVelocity ? 0 : -1)),
    entering: given.tracers,
  };
}

/**
 * Sound that leaves brings to the side the σ that lay as far inside as it travels in the delay. That holds for a step of
 * any length. A lasting slope, as of friction or gravity, is no sound and is allowed for. This gives that σ, and how
 * much of its difference from the given σ is kept: none as ε → 0, where the side holds its pressure again.
 */
function arrivingSound(
  moment: Moment,
  face: number,
  outwards: number,
  farthest: number,
): { sigma: number; kept: number } {
  const { problem, side, start, memory, nextMemory, delay } = moment;
  const { grid, gas } = problem;
  const [cell, inwards] = [side.cells[face], (side.upper ? -1 : 1) * stride(grid, side.axis)];
  const cellsPerSpeed = Math.max(0, delay) / spacing(grid)[side.axis];
  const sound = soundSpeed(gas, start.sigma[cell], problem.rest?.[cell]);
  const travel = (sound + Math.max(0, outwards)) * cellsPerSpeed;
  const distance = Math.min(travel, farthest);
  const decay = Math.exp((-RELAXATION * sound * cellsPerSpeed) / grid.cells[side.axis]);

  // A parabola through the values on three faces, which have no stripes.
  const onFace = (j: number): number =>
    j === 0 ? memory[2 * face] : (start.sigma[cell + (j - 1) * inwards] + start.sigma[cell + j * inwards]) / 2;
  const middle = Math.max(1, Math.floor(distance + 0.5));
  const [before, centre, after, s] = [onFace(middle - 1), onFace(middle), onFace(middle + 1), distance - middle];
  const foot = centre + (s * (after - before)) / 2 + (s * s * (after - 2 * centre + before)) / 2;
  const slope = memory[2 * face + 1];
  // The slope is measured over the distance at which it is used. A steeper one from nearer the side would feed on itself.
  const seen = problem.explicitSound
    ? onFace(1) - onFace(2)
    : distance > 1
      ? (onFace(0) - foot) / distance
      : onFace(0) - onFace(1);
  nextMemory[2 * face + 1] = slope + (1 - decay) * (seen - slope);
  // The upwind flux of the explicit scheme lets sound out by itself, if the ghost is like the cell.
  if (problem.explicitSound) return { sigma: start.sigma[cell] + slope, kept: 1 - RELAXATION / grid.cells[side.axis] };
  return { sigma: foot + slope * distance, kept: decay * (travel > farthest ? farthest / travel : 1) };
}

/** 1 where fluid comes back in through a side by which it also leaves, as in a vortex; 0 where the whole side is an inlet. */
function resistanceOf(outwards: Float64Array): (own: number) => number {
  const step = samplingStep(outwards.length);
  const sampled = Array.from({ length: SAMPLED_FACES }, (_, k) => outwards[(k * step) % outwards.length]);
  const [leaving, entering] = [Math.max(0, ...sampled), -Math.min(0, ...sampled)];
  return (own) => (own < 0 ? Math.min(1, leaving / (LEAST_OUTFLOW * Math.max(entering, -own))) : 0);
}

function outflowRules(moment: Moment, rules: Side): Side {
  const { problem, side, given, start, nextMemory } = moment;
  const { gas, rest } = problem;
  const { opening, axis, upper, cells } = side;
  const outwards = Float64Array.from(
    cells,
    (cell) => ((upper ? 1 : -1) * start.momentum[axis][cell]) / inertia(gas, start.sigma[cell], rest?.[cell]),
  );
  const resistanceAt = resistanceOf(outwards);
  const farthest = opening.absorbs && gas.mach > 0 ? lookingDistances(problem, side) : undefined;
  const momentum = start.momentum.map(() => new Float64Array(cells.length));

  const sigma = given.sigma.map((held, face) => {
    const cell = cells[face];
    const [inside, resistance] = [start.sigma[cell], resistanceAt(outwards[face])];
    const [rho, sound, stiff] = [inertia, soundSpeed, stiffness].map((law) => law(gas, inside, rest?.[cell]));
    if (farthest?.[face]) {
      const { sigma: arriving, kept } = arrivingSound(moment, face, outwards[face], farthest[face]);
      held += kept * (arriving - held);
      // The ghost's q goes on with the slope of the wave. A plain mirror would turn some of the wave into stripes.
      const deeper = cell + 2 * (upper ? -1 : 1) * stride(problem.grid, axis);
      const rise = problem.explicitSound ? 0 : (inside - start.sigma[deeper]) / 2 - moment.memory[2 * face + 1];
      momentum[axis][face] = (upper ? 1 : -1) * kept * rise * gas.mach ** 2 * sound;
    }
    // The side cannot draw fluid out faster than sound, and lets go of fluid that is faster already.
    const margin = 1 - Math.hypot(...start.momentum.map((q) => q[cell])) / (rho * sound);
    const deepest = (2 * rho * margin) / (gas.gamma + 1);
    if (margin <= 0) held = inside;
    else if (gas.compressibility * (inside - held) > deepest) held = inside - deepest / gas.compressibility;
    nextMemory[2 * face] = held;

    // Fluid that comes back is drawn from rest, so it brings no energy with it.
    momentum.forEach((part, c) => c !== axis && (part[face] = -resistance * start.momentum[c][cell]));
    return margin <= 0 ? held : held - (resistance * rho * outwards[face] ** 2) / (2 * stiff);
  });
  return {
    ...rules,
    pressure: { ...rules.pressure, perFace: sigma.map((value) => 2 * (rest ? value : continuedPressure(gas, value))) },
    // The explicit scheme takes its pressure from the ghost's σ.
    sigma: problem.explicitSound
      ? { ...rules.sigma, perFace: sigma.map((value, face) => value - start.sigma[cells[face]]) }
      : rules.sigma,
    momentum: withPerFace(rules.momentum, momentum),
  };
}

/** Gives the open sides of a problem their values, for each stage of a step. */
export class Openings {
  private readonly given: GivenSides;

  constructor(private readonly problem: Problem) {
    this.given = new GivenSides(problem);
  }

  /** The problem as it is at a `delay` after the state `start` at `time`, and the sides' memory then. */
  after(start: WholeState<Float64Array>, time: number, delay: number): { problem: Problem; sideMemory?: Float64Array } {
    const { problem, given } = this;
    if (given.sides.length === 0) return { problem };
    const sides = problem.sides.map((pair): SidePair => [...pair]);
    const sideMemory = start.sideMemory!.slice();
    given.at(time + delay).forEach((values, i) => {
      const side = given.sides[i];
      const [memory, nextMemory] = [start.sideMemory!, sideMemory].map((all) => all.subarray(2 * side.firstFace));
      const moment = { problem, side, given: values, start, memory, nextMemory, delay };
      sides[side.axis][side.upper] = (side.opening.kind === 'inflow' ? inflowRules : outflowRules)(
        moment,
        sides[side.axis][side.upper],
      );
    });
    return { problem: { ...problem, sides }, sideMemory };
  }
}
