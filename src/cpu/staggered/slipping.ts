import { sum } from 'd3-array';
import { median } from '../../common/field';
import { apertureOf, meshOf, reachOf, type Mesh } from '../../mesh/mesh';
import { soundOf } from '../../model/enthalpy';
import type { Model } from '../../model/model';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import type { Flow } from './flow';

/**
 * Advection near a surface that the fluid slips along, as u × ω − grad |u|²/2. The usual form needs velocities from within
 * the body, and makes false vorticity of their errors. This one makes none, whatever the cut.
 */
export class RotationalForm {
  private readonly mesh: Mesh;

  constructor(
    private readonly model: Model,
    private readonly flow: Flow,
  ) {
    this.mesh = meshOf(model);
  }

  /**
   * How much of a face's advection it takes. The pressure makes up for its errors in |u|² only while the density hardly
   * changes, and it has no shocks. So towards the speed of sound it gives way to the usual form.
   */
  shareAt(axis: number, face: number): number {
    const lower = this.mesh.below[axis][face];
    const { density } = this.flow;
    const { SLIP_ONSET, SLIP_END } = STAGGERED_CONSTANTS;
    const speed = Math.sqrt(2 * Math.max(this.kineticEnergy(lower), this.kineticEnergy(face)));
    const mach = speed / soundOf(this.model.gas, Math.min(density[lower], density[face]));
    return median(0, 1, (SLIP_END - mach) / (SLIP_END - SLIP_ONSET));
  }

  /** Of momentum, in unit time and volume. */
  gainOf(axis: number, face: number): number {
    const { below, above, codes, metric } = this.mesh;
    const { velocity, density } = this.flow;
    const lower = below[axis][face];
    const u = velocity[axis];
    let gain =
      (metric.boxMean(axis, face, density[lower], density[face]) *
        (this.kineticEnergy(lower) - this.kineticEnergy(face))) /
      metric.reach(axis, face);
    velocity.forEach((v, along) => {
      if (along === axis) return;
      const edges = [face, above[along][face]];
      const flux = (this.fluxThrough(axis, along, edges[0]) + this.fluxThrough(axis, along, edges[1])) / 2;
      let vorticity = 0;
      let total = 0;
      edges.forEach((edge, upper) => {
        // An edge in the body has no vorticity of its own.
        if (reachOf(codes[axis][face], along, upper) === 0) return;
        const weight = 1 + STAGGERED_CONSTANTS.VORTICITY_BIAS * Math.sign(flux) * (1 - 2 * upper);
        vorticity +=
          weight *
          ((v[edge] - v[below[axis][edge]]) / metric.reach(axis, face) -
            (u[edge] - u[below[along][edge]]) / metric.reach(along, edge));
        total += weight;
      });
      gain += total && (flux * vorticity) / total;
    });
    return gain;
  }

  /** What it withholds from a face of the momentum that the fluxes of mass bring. That is part of the force on the body. */
  withheldFrom(axis: number, face: number): number {
    const { below, above, codes, metric } = this.mesh;
    const u = this.flow.velocity[axis];
    const brought = sum(codes, (_, along) => {
      const [entering, leaving] = [face, above[along][face]].map((at) => this.fluxThrough(axis, along, at));
      const gain = entering * (u[below[along][face]] - u[face]) - leaving * (u[above[along][face]] - u[face]);
      return gain / (2 * metric.boxWidth(axis, face, along));
    });
    return this.shareAt(axis, face) * (brought - apertureOf(codes[axis][face]) * this.gainOf(axis, face));
  }

  /** Of mass, through the lower end `along` any axis of the box round a face. */
  private fluxThrough(axis: number, along: number, face: number): number {
    const lower = this.massFlux(along, this.mesh.below[axis][face]);
    const upper = this.massFlux(along, face);
    return along === axis ? (lower + upper) / 2 : this.mesh.metric.boxMean(axis, face, lower, upper);
  }

  private massFlux(axis: number, face: number): number {
    return apertureOf(this.mesh.codes[axis][face]) * this.flow.sections[axis][face] * this.flow.velocity[axis][face];
  }

  private kineticEnergy(index: number): number {
    return this.flow.velocity.reduce((total, u, axis) => {
      const upper = this.mesh.above[axis][index];
      const codes = this.mesh.codes[axis];
      const a = apertureOf(codes[index]);
      const b = apertureOf(codes[upper]);
      return total + (a + b && (a * u[index] ** 2 + b * u[upper] ** 2) / (2 * (a + b)));
    }, 0);
  }
}
