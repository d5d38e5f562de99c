import { FACE_MARKS, meshOf, reachOf, type Mesh } from '../../mesh/mesh';
import { viscosityOf } from '../../model/model';
import { dampsShocks, type Problem } from '../../scheme/problem';
import { fluxOn, type Flow } from './flow';
import { RotationalForm } from './slipping';
import { upwind } from './upwind';
import { conductance } from './viscosity';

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
export class ExplicitTerms {
  private readonly mesh: Mesh;
  private readonly viscosity: number;
  private readonly rotational: RotationalForm;
  /** The velocities of the face in hand and of three neighbours on either side. */
  private readonly line = new Float64Array(7);

  constructor(
    private readonly problem: Problem,
    private readonly flow: Flow,
    readonly axis: number,
    /** For each unit of mass, on the grid; the pressure of the bulk viscosity; and the force of the eddy viscosity. */
    private readonly force?: Float64Array,
    private readonly bulk?: Float64Array,
    private readonly eddies?: Float64Array,
  ) {
    this.rotational = new RotationalForm(problem, flow);
    this.mesh = meshOf(problem);
    this.viscosity = viscosityOf(problem);
  }

  /** Advection and viscosity, for a face of this `density`. */
  gainsOf(face: number, density: number): Gains {
    const { mesh, axis, line } = this;
    const { velocity } = this.flow;
    const code = mesh.codes[axis][face];
    const u = velocity[axis];
    const limited = dampsShocks(this.problem);
    // The box of an outflow's face ends at the side.
    const lower = mesh.cellOf[mesh.below[axis][face]] < 0 ? face : mesh.below[axis][face];
    const upper = mesh.cellOf[face] < 0 ? lower : face;
    const isOnSide = mesh.cellOf[face] < 0 || mesh.cellOf[mesh.below[axis][face]] < 0;
    const gains = { mass: 0, momentum: 0, inflow: 0, outflow: 0, brought: 0, viscous: 0 };
    for (let along = 0; along < velocity.length; along++) {
      const below = mesh.below[along];
      const above = mesh.above[along];
      const width = mesh.metric.boxWidth(axis, face, along);
      const down = reachOf(code, along, 0);
      const up = reachOf(code, along, 1);
      for (let k = 0, low = face, high = face; k <= 3; k++, low = below[low], high = above[high]) {
        line[3 - k] = u[low] - u[face];
        line[3 + k] = u[high] - u[face];
      }
      const entering = this.meanFlux(face, along, lower, upper, density);
      const leaving = this.meanFlux(face, along, above[lower], above[upper], density);
      const stress =
        (down && this.stress(face, below[face]) / mesh.metric.distance(axis, face, along)) +
        (up && this.stress(face, above[face]) / mesh.metric.distance(axis, above[face], along));
      const isEnd = isOnSide && along === axis;
      const fromBelow = (isEnd ? mesh.cellOf[face] < 0 : down) ? Math.max(0, entering) / width : 0;
      const fromAbove = (isEnd ? mesh.cellOf[face] >= 0 : up) ? Math.max(0, -leaving) / width : 0;
      gains.inflow += fromBelow + fromAbove;
      gains.outflow += (Math.max(0, -entering) + Math.max(0, leaving)) / width;
      gains.brought += fromBelow * line[2] + fromAbove * line[4];
      gains.viscous += ((isEnd ? 2 : 1) * stress) / width;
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

  /** A `gain` by advection and viscosity, or near a slip wall that of the rotational form, times a `scale`. */
  alongWall(face: number, gain: number, scale = 1): number {
    const { mesh, axis, rotational } = this;
    if (!(mesh.codes[axis][face] & FACE_MARKS.SLIPPING)) return gain;
    return gain + rotational.shareAt(axis, face) * (scale * rotational.gainOf(axis, face) - gain);
  }

  /** The gain by the force, and by the bulk and the eddy viscosity, for the mean density of the face's two cells. */
  forcesOn(face: number): number {
    const { mesh, axis, force, bulk } = this;
    const { density } = this.flow;
    const lower = mesh.below[axis][face];
    const cellBelow = mesh.cellOf[lower];
    const cellAbove = mesh.cellOf[face];
    const given = force
      ? force[cellBelow < 0 ? cellAbove : cellBelow] + force[cellAbove < 0 ? cellBelow : cellAbove]
      : 0;
    const squeezed =
      bulk && cellBelow >= 0 && cellAbove >= 0 ? (bulk[face] - bulk[lower]) / mesh.metric.reach(axis, face) : 0;
    return ((density[lower] + density[face]) * given) / 4 - squeezed + (this.eddies?.[face] ?? 0);
  }

  /** Whether the faces round it make up whole cells, so that its momentum can be conserved. */
  isWhole(face: number): boolean {
    const { cellOf, below, codes } = this.mesh;
    return cellOf[face] >= 0 && cellOf[below[this.axis][face]] >= 0 && !(codes[this.axis][face] & FACE_MARKS.IRREGULAR);
  }

  /** Through one end of a face's box: the mean of the fluxes `along` an axis on two faces. */
  private meanFlux(face: number, along: number, low: number, high: number, density: number): number {
    const { mesh, flow, axis } = this;
    const first = fluxOn(mesh, flow, along, low, density);
    const second = fluxOn(mesh, flow, along, high, density);
    return along === axis ? (first + second) / 2 : mesh.metric.boxMean(axis, face, first, second);
  }

  /** The viscous stress from a neighbour, times its distance. */
  private stress(face: number, other: number): number {
    const { mesh, flow, axis, viscosity } = this;
    const u = this.flow.velocity[this.axis];
    return viscosity && viscosity * conductance(mesh, flow, axis, face, other) * (u[other] - u[face]);
  }
}
