import { extent, joinExtents, offsetOf, largestMagnitude, meanOf, type Extent } from '../common/field';
import { inFluid } from '../model/cover';
import type { State } from '../model/fields';
import { inertia, pressureDeviation, soundSpeed, stiffness } from '../model/gas';
import { lineStarts, stride } from '../model/grid';
import { hasSupplies, imposedSpeeds, resolvedWidths } from '../model/model';
import { heldSigmas, withEntering } from '../model/openings';
import { interiorCell } from '../model/sides';
import { boundOf } from '../model/sources';
import { inertias } from '../model/terrain';
import { nearestUnit, type Units } from '../model/units';
import { UNIT_SLOPES, type Problem, type Scheme } from '../scheme/problem';

/** What is measured once in the initial data, and holds for the whole run. Sizes are in the units of the case. */
export interface Calibration {
  /** ρ₀ of the case, in whose terms results are given. */
  referenceDensity: number;
  /** The case's σ less the solver's. The scheme is the same about any ρ₀, and f32 then spends no digits on a constant. */
  sigmaOffset: number;
  units: Units;
  typicalSlopes: Scheme['typicalSlopes'];
  /** The largest ratio of two densities: anywhere, and within the reach of one stencil. */
  densityRatios: { overall: number; nearby: number };
  tracerBounds: Extent[];
  /** See `Scheme`. */
  dryDensity: number;
}

/** A case keeps the paper's δ if its scales, and the slopes that they make, are within these factors of 1. */
const ORDER_ONE = { scale: 64, slope: 32 };

/** Where the thinnest gas has less than this share of the mean density, σ is measured from it, to keep its digits. */
const STRONG_CONTRAST = 1 / 16;

/** In a plain box, water under friction has run dry at this share of the least depth that it started with. */
const DRY_SHARE = 0.01;

/** How far apart two cells of one stencil are, for `densityRatios`. */
const NEARBY_CELLS = 4;

/** A flow counts as sound if its differences of pressure could give it this share of its speed. */
const SOUND_SHARE = 0.3;

/** The sizes of a flow. Each changes with the units of the case exactly as a quantity of its kind does. */
export function scalesOf(
  problem: Problem,
  { sigma, momentum }: State<Float64Array>,
): Record<'length' | 'density' | 'speed' | 'signalSpeed', number> {
  const { grid, gas, rest, equations, sources, stepRule } = problem;
  const extents = grid.upper.map((upper, axis) => upper - grid.lower[axis]);
  const length = Math.max(...extents.filter((_, axis) => resolvedWidths(problem)[axis] < Infinity), 0) || extents[0];
  const { lowest, highest } = joinExtents(
    [extent(rest ? inFluid(problem, sigma) : sigma), heldSigmas(problem) ?? []].flat(),
  );
  // Over terrain ρ₀ is the typical density already.
  const [density, sound] = [inertia, soundSpeed].map((law) => law(gas, rest ? 0 : highest));
  const pressureRange = rest
    ? gas.referenceStiffness * (highest - lowest)
    : pressureDeviation(gas, highest) - pressureDeviation(gas, lowest);

  const imposed = [...equations.stream, ...imposedSpeeds(problem).flat()].map(Math.abs);
  const falls = sources.flatMap((source) => boundOf(source).acceleration ?? []).map((size) => Math.sqrt(size * length));
  const flow = Math.max(...momentum.map((q) => largestMagnitude(q) / density), ...imposed, ...falls);
  // The speed whose ρu² is the difference of pressure.
  const head = Math.sqrt(pressureRange / density);
  // Even fluid at rest needs a speed. With this one the run is not vanishingly short in the solver's units.
  const flooding = problem.water?.lift || hasSupplies(problem) ? sound : 0;
  const speed = Math.max(flow, head, flooding, stepRule.end > 0 ? (2 ** -20 * length) / stepRule.end : 0) || length;
  return {
    length,
    density,
    speed,
    signalSpeed: head ** 2 / sound > SOUND_SHARE * flow ? Math.max(speed, sound) : speed,
  };
}

/** The slopes against which WENO's δ is measured: 1, as in the paper, unless the case has other scales. */
function typicalSlopesOf({ length, density, signalSpeed }: ReturnType<typeof scalesOf>): Scheme['typicalSlopes'] {
  const slopes = { momentum: (density * signalSpeed) / length, density: density / length };
  const within = (factor: number, sizes: number[]): boolean =>
    sizes.every((size) => size <= factor && size >= 1 / factor);
  const isOrderOne =
    within(ORDER_ONE.scale, [length, density, signalSpeed]) && within(ORDER_ONE.slope, Object.values(slopes));
  return isOrderOne
    ? UNIT_SLOPES
    : { ...slopes, momentumFlux: slopes.momentum * signalSpeed, densityFlux: slopes.momentum };
}

function nearbyRatio(problem: Problem, densities: Float64Array): number {
  let ratio = 1;
  problem.sides.forEach((pair, axis) => {
    const count = problem.grid.cells[axis];
    const step = stride(problem.grid, axis);
    for (const start of lineStarts(problem.grid, axis)) {
      const densityAt = (i: number): number => densities[start + step * interiorCell(pair, count, i)];
      for (let i = 0; i < count; i++) {
        const here = densityAt(i);
        const next = densityAt(i + 1);
        const far = densityAt(i + NEARBY_CELLS);
        ratio = Math.max(ratio, Math.max(here, next, far) / Math.min(here, next, far));
      }
    }
  });
  return ratio;
}

/** `problem` and `state` are in the terms of the case. Closed cells hold the fluid's mean σ. */
export function calibrate(problem: Problem, state: State<Float64Array>): Calibration {
  const { gas, rest } = problem;
  // Over terrain σ stays measured from the state at rest.
  const [mean, { lowest, highest }] = rest
    ? [0, { lowest: 0, highest: 0 }]
    : [meanOf(state.sigma), extent(state.sigma)];
  const densities = rest
    ? extent(inertias(problem, state.sigma))
    : { lowest: inertia(gas, lowest), highest: inertia(gas, highest) };
  // Water that may fall dry needs no care of its thin parts.
  const overall = problem.water?.lift ? 1 : densities.highest / densities.lowest;
  const scales = scalesOf(problem, state);
  const tracerBounds = state.tracers?.map((tracer) => extent(inFluid(problem, tracer))) ?? [];
  const tracerRanges = tracerBounds.map((bounds, i) => withEntering(problem, bounds, i));
  const tracerOffsets = tracerRanges.map(offsetOf);
  // The tracers share a unit, halfway between the largest and the smallest of them.
  const tracerSizes = tracerRanges
    .map((range, i) => Math.max(range.highest - tracerOffsets[i], tracerOffsets[i] - range.lowest))
    .filter(Boolean);
  const [length, density, speed] = [scales.length, scales.density, scales.speed].map(nearestUnit);
  const sigma = nearestUnit((density * speed ** 2) / stiffness(gas, mean));
  const tracer = nearestUnit(Math.sqrt(Math.max(0, ...tracerSizes)) * Math.sqrt(Math.min(...tracerSizes)));
  return {
    referenceDensity: gas.referenceDensity,
    sigmaOffset: inertia(gas, lowest) < STRONG_CONTRAST * inertia(gas, mean) ? lowest : mean,
    units: { length, speed, density, sigma, tracer, ...(tracerOffsets.some(Boolean) && { tracerOffsets }) },
    typicalSlopes: typicalSlopesOf(scales),
    densityRatios: { overall, nearby: overall > 2 ? nearbyRatio(problem, inertias(problem, state.sigma)) : overall },
    tracerBounds,
    dryDensity:
      problem.water && !problem.wetting && problem.sources.some(({ law }) => law) ? DRY_SHARE * densities.lowest : 0,
  };
}
