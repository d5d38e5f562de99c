import { sum } from 'd3-array';
import { median } from '../../common/field';
import { apertureOf, FACE_MARKS, meshOf, reachOf, type Mesh } from '../../mesh/mesh';
import { resolvedWidths, viscosityOf } from '../../model/model';
import { dampsShocks, isUniform, type Problem } from '../../scheme/problem';
import { WETTING_CONSTANTS } from '../../scheme/staggered';
import { fluxOn, type Flow } from './flow';
import { bulkViscosity } from './shocks';
import { boxShares, quadraticDrag, roughnessOn, speedUnderDrag } from './shores';
import { RotationalForm } from './slipping';
import type { StageWork } from './stage';
import { upwind } from './upwind';

/** What the explicit terms do in unit time to the box round a face, for each unit of its volume. */
interface Gains {
  mass: number;
  /** Beyond what that mass would bring at the face's own velocity. */
  momentum: number;
  /** The mass that enters, and that leaves; what the first brings at the velocities of the nearest faces; and the viscous part. */
  inflow: number;
  outflow: number;
  brought: number;
  viscous: number;
}

/** The explicit terms of the faces along one axis. A face's box reaches from the centre below it to that above, and is taken as whole. */
class ExplicitTerms {
  private readonly mesh: Mesh;
  private readonly widths: number[];
  private readonly viscosity: number;
  /** The velocities of the face in hand and of three neighbours on either side. */
  private readonly line = new Float64Array(7);

  constructor(
    private readonly problem: Problem,
    private readonly flow: Flow,
    private readonly axis: number,
  ) {
    [this.mesh, this.widths, this.viscosity] = [meshOf(problem), resolvedWidths(problem), viscosityOf(problem)];
  }

  /** Advection and viscosity, for a face of this `density`. */
  gainsOf(face: number, density: number): Gains {
    const [{ mesh, axis, line }, { velocity }] = [this, this.flow];
    const [code, u, limited] = [mesh.codes[axis][face], velocity[axis], dampsShocks(this.problem)];
    // The box of an outflow's face ends at the side.
    const lower = mesh.cellOf[mesh.below[axis][face]] < 0 ? face : mesh.below[axis][face];
    const upper = mesh.cellOf[face] < 0 ? lower : face;
    const isOnSide = mesh.cellOf[face] < 0 || mesh.cellOf[mesh.below[axis][face]] < 0;
    const gains = { mass: 0, momentum: 0, inflow: 0, outflow: 0, brought: 0, viscous: 0 };
    for (let along = 0; along < velocity.length; along++) {
      const [below, above, width] = [mesh.below[along], mesh.above[along], this.widths[along]];
      const [down, up] = [reachOf(code, along, 0), reachOf(code, along, 1)];
      for (let k = 0, low = face, high = face; k <= 3; k++, low = below[low], high = above[high]) {
        line[3 - k] = u[low] - u[face];
        line[3 + k] = u[high] - u[face];
      }
      const flux = (at: number): number => fluxOn(mesh, this.flow, along, at, density);
      const entering = (flux(lower) + flux(upper)) / 2;
      const leaving = (flux(above[lower]) + flux(above[upper])) / 2;
      const stress = (down && this.stress(face, below[face])) + (up && this.stress(face, above[face]));
      const isEnd = isOnSide && along === axis;
      const fromBelow = (isEnd ? mesh.cellOf[face] < 0 : down) ? Math.max(0, entering) / width : 0;
      const fromAbove = (isEnd ? mesh.cellOf[face] >= 0 : up) ? Math.max(0, -leaving) / width : 0;
      gains.inflow += fromBelow + fromAbove;
      gains.outflow += (Math.max(0, -entering) + Math.max(0, leaving)) / width;
      gains.brought += fromBelow * line[2] + fromAbove * line[4];
      gains.viscous += ((isEnd ? 2 : 1) * stress) / width ** 2;
      if (isEnd) {
        gains.momentum += fromBelow * line[2] + fromAbove * line[4];
        continue;
      }
      // With nothing upstream, what leaves has the face's own velocity.
      const brought =
        entering > 0 ? upwind(line, 2, 1, down, up + 1, limited) : up && upwind(line, 3, -1, up + 1, down, limited);
      const taken =
        leaving > 0 ? down && upwind(line, 3, 1, down + 1, up, limited) : upwind(line, 4, -1, up, down + 1, limited);
      gains.mass += (entering - leaving) / width;
      gains.momentum += (entering * brought - leaving * taken) / width;
    }
    return gains;
  }

  /** Δx times the viscous stress from a neighbour, for each unit of the face's aperture. At a step in the terrain the plain mean density would overwhelm the shallows. */
  private stress(face: number, other: number): number {
    if (this.viscosity === 0 || this.flow.sections[this.axis][face] === 0) return 0;
    const [codes, u, sections] = [
      this.mesh.codes[this.axis],
      this.flow.velocity[this.axis],
      this.flow.sections[this.axis],
    ];
    const [own, theirs] = [sections[face], sections[other] || sections[face]];
    const link = Math.min(1, apertureOf(codes[other]) / apertureOf(codes[face]));
    return this.viscosity * link * ((2 * own * theirs) / (own + theirs)) * (u[other] - u[face]);
  }
}

/** grad ψ across a face. A side is half a cell from the centre beside it. */
export function gradientAt(
  { cellOf, below }: Mesh,
  psi: Float64Array,
  axis: number,
  face: number,
  width: number,
): number {
  const lower = below[axis][face];
  return ((cellOf[face] < 0 || cellOf[lower] < 0 ? 2 : 1) * (psi[face] - psi[lower])) / width;
}

/** The same of a flow's ψ, with its lift. */
export function slopeAt(mesh: Mesh, psi: Float64Array, axis: number, face: number, width: number): number {
  return gradientAt(mesh, psi, axis, face, width) + gradientAt(mesh, mesh.lift, axis, face, width);
}

/** The velocity along a face of shallow water: the mean over the four faces round it, by their depths. */
function velocityAcross(
  { below, above, cellOf }: Mesh,
  { velocity, sections }: Flow,
  axis: number,
  face: number,
): number {
  if (velocity.length === 1) return 0;
  const [other, cells] = [1 - axis, [below[axis][face], face].filter((i) => cellOf[i] >= 0)];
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
 * Sets the stage's velocities to what the momentum equation gives with the ψ that the stage has so far. Away from bodies
 * and sides it is conservative: what a box gains is shared by the mass that it will then have, so a shock runs at its speed.
 */
export function predictVelocity(problem: Problem, work: StageWork, force?: Float64Array[]): void {
  const { stage, dt, start, latest, next, friction, sliding, earlier, responses, water } = work;
  const [mesh, widths, tau] = [meshOf(problem), resolvedWidths(problem), dt * stage.diagonal];
  const bulk = dampsShocks(problem) ? bulkViscosity(problem, latest, dt).pressure : undefined;
  const rotational = new RotationalForm(problem, latest);
  mesh.codes.forEach((codes, axis) => {
    const [terms, u, before] = [new ExplicitTerms(problem, latest, axis), latest.velocity[axis], start.velocity[axis]];
    for (let face = 0; face < codes.length; face++) {
      if (!(codes[face] & FACE_MARKS.SOLVED)) continue;
      const lower = mesh.below[axis][face];
      const [cellBelow, cellAbove] = [mesh.cellOf[lower], mesh.cellOf[face]];
      const isOnSide = cellBelow < 0 || cellAbove < 0;
      const shares = water ? boxShares(problem, latest, axis, face) : [0.5, 0.5];
      const [density, oldDensity] = [latest, start].map(
        (flow) => shares[0] * flow.density[lower] + shares[1] * flow.density[face],
      );
      // Some terms are found for the mean of the two cells.
      const meanDensity = (latest.density[lower] + latest.density[face]) / 2;
      const lightness = meanDensity && density / meanDensity;
      const gains = terms.gainsOf(face, density);
      const depth = latest.sections[axis][face];
      const isWhole = !isOnSide && !(codes[face] & FACE_MARKS.IRREGULAR);
      // A thin box would pass on more than it holds, and a dry one has only what arrives. One that is not whole cannot count on that.
      const turnover = dt * Math.max(gains.outflow, isWhole ? 0 : gains.inflow);
      const isThin =
        water && (depth === 0 || shares.includes(0) || turnover > WETTING_CONSTANTS.MOST_TURNOVER * oldDensity);
      const conserves = !isUniform(problem) && isWhole && !isThin;
      const predicted = oldDensity + dt * stage.share * (isThin ? gains.inflow : gains.mass);
      const inertia = conserves || isThin ? Math.max(predicted, oldDensity / 2, water ? density / 2 : 0) : density;

      let gain = (isThin ? gains.brought : gains.momentum) + gains.viscous;
      if (codes[face] & FACE_MARKS.SLIPPING && !isThin)
        gain += rotational.shareAt(axis, face) * (lightness * rotational.gainOf(axis, face) - gain);
      if (conserves || isThin) gain += (isThin ? gains.inflow : gains.mass) * (u[face] - before[face]);
      if (force && depth > 0)
        gain +=
          (density *
            (force[axis][cellBelow < 0 ? cellAbove : cellBelow] + force[axis][cellAbove < 0 ? cellBelow : cellAbove])) /
          2;
      if (bulk && !isOnSide && depth > 0) gain -= (lightness * (bulk[face] - bulk[lower])) / widths[axis];

      const [drag, target] = [friction[axis][face], sliding[axis][face]];
      const push = water
        ? stage.earlierWeight && (u[face] - water.known[axis][face]) / (dt * stage.earlierDiagonal)
        : drag * (target - u[face]) - slopeAt(mesh, latest.enthalpy, axis, face, widths[axis]);
      // A face may change its form from stage to stage, so in water the pushes are always summed as momentum.
      earlier.velocity[axis][face] += stage.earlierWeight * u[face];
      earlier.push[axis][face] += stage.earlierWeight * push * (conserves || water ? meanDensity : 1);
      if (water)
        water.braked[axis][face] +=
          stage.earlierWeight && stage.earlierWeight * meanDensity * brakingIn(work, axis, face);
      const carried = before[face] + (dt * stage.share * gain) / inertia;
      if (water && depth === 0) {
        next.velocity[axis][face] = water.known[axis][face] = gains.inflow > 0 ? carried : 0;
        responses[axis][face] = 0;
        continue;
      }
      const impulse = stage.isLast
        ? (dt * lightness) / (conserves || water ? Math.max(inertia, oldDensity / 2) : 1)
        : 0;
      const pushed = carried + impulse * earlier.push[axis][face];
      const known = water ? withoutReversal(pushed, impulse * water.braked[axis][face]) : pushed;
      const free = known + tau * (drag * target - slopeAt(mesh, next.enthalpy, axis, face, widths[axis]));
      let damping = 1 + tau * drag;
      if (water) {
        const roughness = roughnessOn(mesh, water.roughness, axis, face);
        const quadratic = tau * quadraticDrag(problem, latest, [axis, face], { depth, roughness, isUpwards: free > 0 });
        damping +=
          quadratic * speedUnderDrag(free / damping, velocityAcross(mesh, latest, axis, face), quadratic / damping);
        water.known[axis][face] = known;
      }
      next.velocity[axis][face] = free / damping;
      responses[axis][face] = water?.follows[cellBelow < 0 ? lower : face] ? 0 : tau / damping;
    }
  });
}
