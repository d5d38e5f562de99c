import { sum } from 'd3-array';
import { median } from '../../common/field';
import { meshOf, type Mesh } from '../../mesh/mesh';
import type { Problem } from '../../scheme/problem';
import { WETTING_CONSTANTS } from '../../scheme/staggered';
import type { ExplicitTerms } from './explicit-terms';
import type { Flow } from './flow';
import { slopeAt } from './gradients';
import { boxShares, quadraticDrag, roughnessOn, speedUnderDrag } from './shores';
import type { StageWork } from './stage';

/** The velocity along a face of shallow water: the mean over the four faces round it, by their depths. */
function velocityAcross(
  { below, above, cellOf }: Mesh,
  { velocity, sections }: Flow,
  axis: number,
  face: number,
): number {
  if (velocity.length === 1) return 0;
  const other = 1 - axis;
  const cells = [below[axis][face], face].filter((i) => cellOf[i] >= 0);
  const faces = cells.flatMap((i) => [i, above[other][i]]);
  return sum(faces, (i) => sections[other][i] * velocity[other][i]) / sum(faces, (i) => sections[other][i]) || 0;
}

/** The acceleration by the quadratic drag in the stage before, which shows in the response that the face had. */
function brakingIn({ stage, dt, latest, responses, friction }: StageWork, axis: number, face: number): number {
  const response = responses[axis][face];
  const rate = response && 1 / response - 1 / (dt * stage.earlierDiagonal) - friction[axis][face];
  return -rate * latest.velocity[axis][face];
}

/** A `velocity` of which `braked` is due to the drag of earlier stages. Their weights would let a stiff drag turn the water round. */
function withoutReversal(velocity: number, braked: number): number {
  return median(0, velocity, velocity - braked);
}

/**
 * The velocity that the explicit terms leave a face with; and that which a unit of momentum gives it, if that is found for the mean depth
 * of its cells. A thin box would pass on more than it holds, and a dry one has only what arrives, so they take a mean of what enters them.
 */
function carriedOn(
  problem: Problem,
  { stage, dt, start, latest }: StageWork,
  terms: ExplicitTerms,
  face: number,
): [velocity: number, mobility: number] {
  const { axis } = terms;
  const { below, metric } = meshOf(problem);
  const lower = below[axis][face];
  const before = start.velocity[axis][face];
  const shares = boxShares(problem, latest, axis, face);
  const depth = shares[0] * latest.density[lower] + shares[1] * latest.density[face];
  const oldDepth = shares[0] * start.density[lower] + shares[1] * start.density[face];
  const lightness = depth && depth / metric.boxMean(axis, face, latest.density[lower], latest.density[face]);
  const gains = terms.gainsOf(face, depth);
  const isWhole = terms.isWhole(face);
  const isDry = latest.sections[axis][face] === 0;
  if (isDry && gains.inflow === 0) return [0, 0];

  const turnover = dt * Math.max(gains.outflow, isWhole ? 0 : gains.inflow);
  const isThin = isDry || shares.includes(0) || turnover > WETTING_CONSTANTS.MOST_TURNOVER * oldDepth;
  const massGain = isThin ? gains.inflow : isWhole ? gains.mass : 0;
  const mass = Math.max(isThin || isWhole ? oldDepth + dt * stage.share * massGain : depth, oldDepth / 2, depth / 2);
  const gain =
    (isThin ? gains.brought + gains.viscous : terms.alongWall(face, gains.momentum + gains.viscous, lightness)) +
    massGain * (latest.velocity[axis][face] - before) +
    (isDry ? 0 : lightness * terms.forcesOn(face));
  return [before + (dt * stage.share * gain) / mass, lightness / mass];
}

/** A face of water may change its form from stage to stage, so its implicit terms are summed as momentum, and found from what they did. */
export function predictWater(problem: Problem, work: StageWork, terms: ExplicitTerms, face: number): void {
  const { stage, dt, latest, next, friction, sliding, earlier, responses } = work;
  const water = work.water!;
  const mesh = meshOf(problem);
  const { axis } = terms;
  const tau = dt * stage.diagonal;
  const lower = mesh.below[axis][face];
  const depth = latest.sections[axis][face];
  if (stage.earlierWeight !== 0) {
    const weight = (stage.earlierWeight * (latest.density[lower] + latest.density[face])) / 2;
    earlier.push[axis][face] +=
      (weight * (latest.velocity[axis][face] - water.known[axis][face])) / (dt * stage.earlierDiagonal);
    water.braked[axis][face] += weight * brakingIn(work, axis, face);
  }
  const [carried, mobility] = carriedOn(problem, work, terms, face);
  if (depth === 0) {
    next.velocity[axis][face] = water.known[axis][face] = carried;
    responses[axis][face] = 0;
    return;
  }
  const impulse = stage.isLast ? dt * mobility : 0;
  const known = withoutReversal(carried + impulse * earlier.push[axis][face], impulse * water.braked[axis][face]);
  const free = known + tau * (friction[axis][face] * sliding[axis][face] - slopeAt(mesh, next.enthalpy, axis, face));
  const linear = 1 + tau * friction[axis][face];
  const roughness = roughnessOn(mesh, water.roughness, axis, face);
  const quadratic = tau * quadraticDrag(problem, latest, [axis, face], { depth, roughness, isUpwards: free > 0 });
  const damping =
    linear + quadratic * speedUnderDrag(free / linear, velocityAcross(mesh, latest, axis, face), quadratic / linear);
  water.known[axis][face] = known;
  next.velocity[axis][face] = free / damping;
  responses[axis][face] = water.follows[lower] || water.follows[face] ? 0 : tau / damping;
}
