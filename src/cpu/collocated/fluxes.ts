import { eigenvalueFactor } from '../../model/equations';
import type { State } from '../../model/fields';
import { continuedPressure, density, inertia, soundSpeed, stiffness } from '../../model/gas';
import { spacing } from '../../model/grid';
import { flowDimensions } from '../../model/model';
import { slopeWeights, type Problem } from '../../scheme/problem';
import { contrastSwitch, hydrostaticKinks, shockSwitch } from '../../scheme/shock-switch';
import { FLUX_REACH, GHOSTS, SKEW_FLUX } from '../../scheme/stencils';
import { ADVECTIVE_FLUXES, type AdvectiveFlux } from './equations';
import { MUSCL, upwindFifth, wenoFifth } from './reconstruction';
import { LineReader } from './sides';

/** The explicit numerical fluxes along one axis, a line of cells at a time. The components are those of q, then σ. */
export class LineFluxes {
  /** Face f lies between the cells f − 1 and f. */
  readonly flux: Float64Array[];
  /** The state along the line, with its ghost cells. */
  readonly lines: Float64Array[];
  private readonly readers: LineReader[];
  private readonly advectiveFlux: AdvectiveFlux;
  private readonly eigenvalueFactor: number;
  private readonly fields: Float64Array[];
  /** The number of σ among the components. */
  private readonly sigma: number;
  private readonly width: number;
  private readonly hydrostaticKink: number;
  /** For each component, turns a difference into the slope from which WENO takes its weights. */
  private readonly slopeScales: number[];
  /** Scratch space: the states on either side of a face and their fluxes, and the six split fluxes round it. */
  private readonly atFace: Float64Array[];
  private readonly split = new Float64Array(6);
  private readonly stencilFluxes: Float64Array[];

  constructor(
    private readonly problem: Problem,
    state: State<Float64Array>,
    private readonly axis: number,
    private readonly dt: number,
  ) {
    this.fields = [...state.momentum, state.sigma];
    this.sigma = this.fields.length - 1;
    this.width = spacing(problem.grid)[axis];
    this.readers = this.fields.map((_, c) => new LineReader(problem, axis, (side) => side.momentum[c] ?? side.sigma));
    this.slopeScales = this.fields.map((_, c) => slopeWeights(problem)[Number(c === this.sigma)] / this.width);
    this.hydrostaticKink = hydrostaticKinks(problem)[axis];
    this.lines = this.readers.map(({ line }) => line);
    this.advectiveFlux = ADVECTIVE_FLUXES[problem.equations.kind];
    this.eigenvalueFactor = eigenvalueFactor(problem.equations);
    this.flux = this.fields.map(() => new Float64Array(problem.grid.cells[axis] + 1));
    [this.atFace, this.stencilFluxes] = [4, 6].map((length) =>
      Array.from({ length }, () => new Float64Array(this.fields.length)),
    );
  }

  /** Fills `flux` for the line from this cell. */
  compute(start: number): void {
    this.fields.forEach((field, c) => this.readers[c].read(field, start));
    for (let face = 0; face < this.flux[0].length; face++) {
      if (this.problem.stencil.flux === 'skew') this.skewSymmetric(face);
      else if (this.problem.stencil.flux === 'fifthOrder') this.fifthOrder(face);
      else this.rusanov(face, this.problem.reconstruction, 1, 0);
      if (this.problem.shocks) this.dampShock(face);
    }
  }

  /** Writes the explicit flux F(W), and returns the largest eigenvalue of its Jacobian. */
  private physical(w: Float64Array, flux: Float64Array): number {
    const { problem, axis, sigma } = this;
    const { gas } = problem;
    const speed = this.advectiveFlux(problem, axis, w, flux);
    if (!problem.explicitSound) return this.eigenvalueFactor * speed;
    flux[axis] += continuedPressure(gas, w[sigma]);
    flux[sigma] += w[axis] / gas.mach ** 2;
    return speed + soundSpeed(gas, w[sigma]);
  }

  /** The Rusanov flux on MUSCL states takes this `share` of the face's flux. */
  private rusanov(face: number, reconstruction: Problem['reconstruction'], share: number, extraSpeed: number): void {
    const [minus, plus, fluxMinus, fluxPlus] = this.atFace;
    const faceValue = MUSCL[reconstruction];
    for (let c = 0; c <= this.sigma; c++) {
      minus[c] = faceValue(this.lines[c], face + GHOSTS - 1, 1, this.slopeScales[c]);
      plus[c] = faceValue(this.lines[c], face + GHOSTS, -1, this.slopeScales[c]);
    }
    const alpha = Math.max(this.physical(minus, fluxMinus), this.physical(plus, fluxPlus)) + extraSpeed;
    for (let c = 0; c <= this.sigma; c++) {
      const flux = (fluxMinus[c] + fluxPlus[c]) / 2 - (alpha / 2) * (plus[c] - minus[c]);
      this.flux[c][face] = share === 1 ? flux : share * flux + (1 - share) * this.flux[c][face];
    }
  }

  /** Values are point values. The flux splits into (F ± αW)/2, and each half is reconstructed from upwind. */
  private fifthOrder(face: number): void {
    const { lines, split, stencilFluxes } = this;
    const [cell] = this.atFace;
    let alpha = 0;
    for (let k = 0; k < 6; k++) {
      for (let c = 0; c <= this.sigma; c++) cell[c] = lines[c][face + GHOSTS - 3 + k];
      const speed = this.physical(cell, stencilFluxes[k]);
      if (k === 2 || k === 3) alpha = Math.max(alpha, speed);
    }
    const faceValue = this.problem.reconstruction === 'cweno' ? wenoFifth : upwindFifth;
    for (let c = 0; c <= this.sigma; c++) {
      this.flux[c][face] = 0;
      for (let towards = -1; towards <= 1; towards += 2) {
        for (let k = 0; k < 6; k++)
          split[k] = (stencilFluxes[k][c] + towards * alpha * lines[c][face + GHOSTS - 3 + k]) / 2;
        this.flux[c][face] += faceValue(split, towards === 1 ? 2 : 3, towards, this.slopeScales[c]);
      }
    }
  }

  /** `SKEW_FLUX`. Each pair of cells on the two sides of the face, `distance` apart, adds its mean q times its mean u. */
  private skewSymmetric(face: number): void {
    const { lines, sigma } = this;
    const { derivative, dissipation } = SKEW_FLUX;
    const above = face + GHOSTS;
    const speedAt = (i: number): number => lines[this.axis][i] / inertia(this.problem.gas, lines[sigma][i]);
    const alpha = Math.max(Math.abs(speedAt(above - 1)), Math.abs(speedAt(above)));
    for (let c = 0; c <= sigma; c++) {
      let jump = 0;
      for (let j = 0; j < dissipation.length; j++)
        jump += dissipation[j] * (lines[c][above + j] - lines[c][above - 1 - j]);
      this.flux[c][face] = -alpha * jump;
    }
    for (let distance = 1; distance <= derivative.length; distance++) {
      for (let i = above - distance; i < above; i++) {
        const carrying = (derivative[distance - 1] * (speedAt(i) + speedAt(i + distance))) / 2;
        for (let c = 0; c < sigma; c++) this.flux[c][face] += carrying * (lines[c][i] + lines[c][i + distance]);
      }
    }
  }

  /** At a jump of the density the flux turns into the first-order one, whose dissipation includes the speed of sound. */
  private dampShock(face: number): void {
    const { gas, stencil, explicitSound } = this.problem;
    const sigma = (k: number): number => this.lines[this.sigma][face + GHOSTS + k];
    const rho = (k: number): number => density(gas, sigma(k));
    const switchAt = (k: number): number => {
      const i = face + GHOSTS + k;
      const own = stiffness(gas, sigma(k));
      const squares = this.lines.reduce(
        (sum, line, c) => (c === this.sigma ? sum : sum + (line[i + 1] - line[i - 1]) ** 2),
        0,
      );
      const [behind, ahead] = [k - 1, k + 1].map((other) => gas.mach ** 2 * (sigma(other) - sigma(k)));
      const total = rho(k - 1) + 2 * rho(k) + rho(k + 1);
      const harmless = (this.hydrostaticKink * rho(k)) / own;
      return shockSwitch(behind, ahead, total, gas.mach * Math.sqrt(squares / own), harmless);
    };
    const reach = FLUX_REACH[stencil.flux];
    const reached = stencil.flux === 'muscl' ? [1] : Array.from({ length: 2 * reach }, (_, k) => rho(k - reach));
    const share = Math.max(switchAt(-1), switchAt(0), contrastSwitch(Math.max(...reached) / Math.min(...reached)));
    if (share === 0) return;
    const sound = explicitSound ? 0 : Math.max(soundSpeed(gas, sigma(-1)), soundSpeed(gas, sigma(0)));
    // A jump may form within a step that was chosen without it, so the added speed is held to what Δt can bear.
    const stable = this.width / (2 * flowDimensions(this.problem) * this.dt * share);
    this.rusanov(face, 'none', share, Math.min(sound, stable));
  }
}
