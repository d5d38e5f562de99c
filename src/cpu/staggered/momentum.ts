import { apertureOf, FACE_MARKS, meshOf, reachOf, type Mesh } from '../../mesh/mesh';
import { resolvedWidths, viscosityOf } from '../../model/model';
import { dampsShocks, isUniform, type Problem } from '../../scheme/problem';
import type { Flow } from './flow';
import { bulkViscosity } from './shocks';
import { RotationalForm } from './slipping';
import type { StageWork } from './stage';
import { upwind } from './upwind';

/** What the explicit terms do in unit time to the box round a face, for each unit of its volume. */
interface Gains {
  mass: number;
  /** Beyond what that mass would bring at the face's own velocity. */
  momentum: number;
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
    const [{ mesh, axis, line }, { velocity, sections }] = [this, this.flow];
    const [code, u, limited] = [mesh.codes[axis][face], velocity[axis], dampsShocks(this.problem)];
    // The box of an outflow's face ends at the side.
    const lower = mesh.cellOf[mesh.below[axis][face]] < 0 ? face : mesh.below[axis][face];
    const upper = mesh.cellOf[face] < 0 ? lower : face;
    const isOnSide = mesh.cellOf[face] < 0 || mesh.cellOf[mesh.below[axis][face]] < 0;
    const gains = { mass: 0, momentum: 0 };
    for (let along = 0; along < velocity.length; along++) {
      const [below, above, width] = [mesh.below[along], mesh.above[along], this.widths[along]];
      const [down, up] = [reachOf(code, along, 0), reachOf(code, along, 1)];
      for (let k = 0, low = face, high = face; k <= 3; k++, low = below[low], high = above[high]) {
        line[3 - k] = u[low] - u[face];
        line[3 + k] = u[high] - u[face];
      }
      const flux = (at: number): number => (sections[along][at] || density) * velocity[along][at];
      const entering = (flux(lower) + flux(upper)) / 2;
      const leaving = (flux(above[lower]) + flux(above[upper])) / 2;
      const stress = (down && this.stress(face, below[face])) + (up && this.stress(face, above[face]));
      if (isOnSide && along === axis) {
        const carried = mesh.cellOf[face] < 0 ? Math.max(0, entering) * line[2] : Math.max(0, -leaving) * line[4];
        gains.momentum += carried / width + (2 * stress) / width ** 2;
        continue;
      }
      // With nothing upstream, what leaves has the face's own velocity.
      const brought =
        entering > 0 ? upwind(line, 2, 1, down, up + 1, limited) : up && upwind(line, 3, -1, up + 1, down, limited);
      const taken =
        leaving > 0 ? down && upwind(line, 3, 1, down + 1, up, limited) : upwind(line, 4, -1, up, down + 1, limited);
      gains.mass += (entering - leaving) / width;
      gains.momentum += (entering * brought - leaving * taken) / width + stress / width ** 2;
    }
    return gains;
  }

  /** Δx times the viscous stress from a neighbour, for each unit of the face's aperture. At a step in the terrain the plain mean density would overwhelm the shallows. */
  private stress(face: number, other: number): number {
    if (this.viscosity === 0) return 0;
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

/**
 * Sets the stage's velocities to what the momentum equation gives with the ψ that the stage has so far. Away from bodies
 * and sides it is conservative: what a box gains is shared by the mass that it will then have, so a shock runs at its speed.
 */
export function predictVelocity(problem: Problem, work: StageWork, force?: Float64Array[]): void {
  const { stage, dt, start, latest, next, friction, sliding, earlier } = work;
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
      const [density, oldDensity] = [
        (latest.density[lower] + latest.density[face]) / 2,
        (start.density[lower] + start.density[face]) / 2,
      ];
      const { mass, momentum } = terms.gainsOf(face, density);
      let gain = momentum;
      if (codes[face] & FACE_MARKS.SLIPPING)
        gain += rotational.shareAt(axis, face) * (rotational.gainOf(axis, face) - momentum);
      if (force)
        gain +=
          (density *
            (force[axis][cellBelow < 0 ? cellAbove : cellBelow] + force[axis][cellAbove < 0 ? cellBelow : cellAbove])) /
          2;
      if (bulk && !isOnSide) gain -= (bulk[face] - bulk[lower]) / widths[axis];

      const conserves = !isUniform(problem) && !isOnSide && !(codes[face] & FACE_MARKS.IRREGULAR);
      const inertia = conserves ? Math.max(oldDensity + dt * stage.share * mass, oldDensity / 2) : density;
      if (conserves) gain += mass * (u[face] - before[face]);
      const [drag, target] = [friction[axis][face], sliding[axis][face]];
      const push = drag * (target - u[face]) - gradientAt(mesh, latest.enthalpy, axis, face, widths[axis]);
      earlier.velocity[axis][face] += stage.earlierWeight * u[face];
      earlier.push[axis][face] += stage.earlierWeight * push * (conserves ? density : 1);
      const pushed = stage.isLast ? earlier.push[axis][face] / (conserves ? inertia : 1) : 0;
      const known = before[face] + dt * ((stage.share * gain) / inertia + pushed);
      const slope = gradientAt(mesh, next.enthalpy, axis, face, widths[axis]);
      next.velocity[axis][face] = (known + tau * (drag * target - slope)) / (1 + tau * drag);
    }
  });
}
