import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { cleanValue } from '../../model/units';
import { explicitDiffusivities } from '../../scheme/diffusion';
import type { Problem } from '../../scheme/problem';
import { tracerConductance, withGhosts, type Tracer } from './diffusion';
import { movedMasses, type StageWork } from './stage';
import { suppliedIn } from './supplies';
import { koren } from './upwind';

/**
 * What each face passes upwards beyond the mass that it `moved` at the concentration `donated`: by the rise from that to the
 * face, and by diffusion. The tracer's `latest` has its ghosts.
 */
function sharpeningFluxes(
  problem: Problem,
  work: StageWork,
  moved: Float64Array[],
  donated: Float64Array[],
  { number, latest: values }: Tracer,
): Float64Array[] {
  const mesh = meshOf(problem);
  const diffusion = work.dt * work.stage.share * explicitDiffusivities(problem)[number];
  const { cellOf } = mesh;
  return moved.map((masses, axis) => {
    const codes = mesh.codes[axis];
    const below = mesh.below[axis];
    const above = mesh.above[axis];
    return masses.map((mass, face) => {
      const lower = below[face];
      if (apertureOf(codes[face]) === 0 || (cellOf[face] < 0 && cellOf[lower] < 0)) return 0;
      // An outflow passes only what its mass carries.
      const isOutflow = (cellOf[face] < 0 || cellOf[lower] < 0) && codes[face] & FACE_MARKS.SOLVED;
      const [from, to, behind] = mass > 0 ? [lower, face, below[lower]] : [face, lower, above[face]];
      if (isOutflow) return mass * (values[from] - donated[axis][face]);
      const nearnessOf = (ghost: number): number => (cellOf[ghost] < 0 ? 2 : 1);
      const hasBehind = cellOf[from] >= 0 && codes[mass > 0 ? from : behind] & FACE_MARKS.PASSABLE;
      const rise = hasBehind
        ? koren(nearnessOf(behind) * (values[from] - values[behind]), values[to] - values[from])
        : 0;
      return (
        mass * (values[from] + rise - donated[axis][face]) -
        diffusion * tracerConductance(mesh, work.latest, axis, face) * (values[face] - values[lower])
      );
    });
  });
}

/**
 * A tracer at the end of a stage. It goes with the very mass that the stage has `moved`, so ρφ is conserved and a uniform φ stays so.
 * First each face passes the old value of the cell upstream, which keeps every value in range. The last stage takes only as
 * much of the rest as keeps them so (Zalesak's limiter).
 */
export function moveTracer(problem: Problem, work: StageWork, moved: Float64Array[], tracer: Tracer): Float64Array {
  const mesh = meshOf(problem);
  const { indexOf, below, above, fraction } = mesh;
  const { lowest, highest } = problem.tracerBounds[tracer.number];
  const latest = withGhosts(mesh, tracer.latest, tracer.onSides);
  const start = latest.map((onSide, i) => (mesh.cellOf[i] < 0 ? onSide : tracer.start[mesh.cellOf[i]]));
  const donated = moved.map((masses, axis) => masses.map((mass, face) => start[mass > 0 ? below[axis][face] : face]));
  const extra = sharpeningFluxes(problem, work, moved, donated, { ...tracer, latest });

  const clean = cleanValue(problem.units, tracer.number);
  const ends = (problem.wetting?.culverts ?? []).map(({ cells }) => cells.map((cell) => indexOf[cell]));
  const otherEnds = new Map(ends.flatMap(([from, to]) => [[from, to] as const, [to, from] as const]));
  const [masses, plain] = [0, 1].map(() => new Float64Array(start.length));
  const [mayGain, mayLose] = [0, 1].map(() => new Float64Array(start.length).fill(1));
  for (const i of indexOf.filter((index) => fraction[index] > 0)) {
    const held = fraction[i] * mesh.metric.size(i) * work.start.density[i];
    let mass = held + work.owed[i];
    let change = 0;
    let gains = 0;
    let losses = 0;
    for (let axis = 0; axis < moved.length; axis++) {
      const upper = above[axis][i];
      mass += moved[axis][i] - moved[axis][upper];
      change += moved[axis][i] * (donated[axis][i] - start[i]) - moved[axis][upper] * (donated[axis][upper] - start[i]);
      gains += Math.max(0, extra[axis][i]) + Math.max(0, -extra[axis][upper]);
      losses += Math.max(0, -extra[axis][i]) + Math.max(0, extra[axis][upper]);
    }
    if (work.water && work.stage.isLast) {
      const supplied = suppliedIn(problem, work, i);
      const piped = work.dt * work.water.piped[i];
      mass += supplied + piped;
      change +=
        Math.max(0, supplied) * (clean - start[i]) + Math.max(0, piped) * (start[otherEnds.get(i) ?? i] - start[i]);
    }
    // A dry cell keeps its value, and takes no more.
    [masses[i], plain[i]] = mass > 0 ? [mass, start[i] + change / mass] : [Infinity, start[i]];
    mass = Math.max(0, mass);
    if (!work.stage.isLast) continue;
    if (gains > 0) mayGain[i] = Math.min(1, Math.max(0, (mass * (highest - plain[i])) / gains));
    if (losses > 0) mayLose[i] = Math.min(1, Math.max(0, (mass * (plain[i] - lowest)) / losses));
  }

  const allowed = (axis: number, face: number): number => {
    const flux = extra[axis][face];
    const lower = below[axis][face];
    return flux * (flux > 0 ? Math.min(mayLose[lower], mayGain[face]) : Math.min(mayGain[lower], mayLose[face]));
  };
  return Float64Array.from(indexOf, (i) => {
    if (fraction[i] === 0) return 0;
    const value = extra.reduce(
      (sum, _, axis) => sum + (allowed(axis, i) - allowed(axis, above[axis][i])) / masses[i],
      plain[i],
    );
    return work.stage.isLast || work.water ? Math.min(highest, Math.max(lowest, value)) : value;
  });
}

/** The masses of a stage as tracers take them. A body that moves is full of fluid that goes along with it. */
export function carryingMasses(problem: Problem, work: StageWork): Float64Array[] {
  const { codes } = meshOf(problem);
  const { movers, latest } = work;
  return movedMasses(problem, work).map((masses, axis) =>
    movers
      ? masses.map(
          (mass, face) => mass + apertureOf(codes[axis][face]) * latest.sections[axis][face] * movers.swept[axis][face],
        )
      : masses,
  );
}
