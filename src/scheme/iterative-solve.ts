import { soundSpeed } from '../model/gas';
import { spacing } from '../model/grid';
import { hasCorners } from '../model/stripes';
import type { Fluid } from '../model/terrain';
import { laplacianSymbol } from './pressure-operator';
import type { Problem } from './problem';
import type { Mesh } from './stencils';

/**
 * The pressure solve of a domain with bodies or open sides, on both back ends. It starts from the σ of the stage before,
 * and takes conjugate gradients, preconditioned by the Fourier solve of the empty box, until the divergence that is left
 * is within `pressureTolerance`. The next stage removes that rest. Newton's method goes round it if the gas law needs that.
 */
export const ITERATIVE_SOLVE = {
  /** No solve need reduce its first residual by more than this, nor make it smaller than this in a solver's units. */
  LEAST_REDUCTION: 1e-6,
  LEAST_RESIDUAL: 1e-15,
  MOST_ITERATIONS: 10_000,
  /** So many iterations take the `damped` preconditioner, and then the directions start afresh with the plain one. */
  DAMPED_ITERATIONS: 10,
};

/**
 * Over terrain the push of src/model/terrain.ts is nearly ρ D(δ/ρ₀) for a change δ/ρ₀ of the enthalpy, which is symmetric.
 * Each Newton step solves with that, and the true residual then says whether another is needed. The Fourier solve takes the
 * typical density everywhere, so in the shallows the preconditioner adds what the diagonal says it lacks. That saves up to two thirds of the iterations.
 */
export const TERRAIN_SOLVE = {
  /** The true residual may be so many times what a linear solve is allowed to leave. */
  LEEWAY: 2,
  /** Or what so many roundings of σ would make. */
  ROUNDINGS: 4,
};

/**
 * Stripes cost nothing in the empty box, but a closed face resists them. So the box's solve would answer a residual at a
 * body with stripes that are far too large. This is added to its eigenvalue along an axis, to damp them. A solve from a
 * good guess then takes half the iterations. More would leave the stripes far from a body to converge too slowly.
 */
function stripeDamping({ grid }: Mesh, axis: number, halfTurns: number): number {
  return (0.02 * Math.sin((Math.PI * halfTurns) / (2 * grid.cells[axis])) ** 4) / spacing(grid)[axis] ** 2;
}

/** What a Fourier solve is for. An exact one leaves the null modes out. A preconditioner must keep them, as bodies may break them. */
export type FourierRole = 'exact' | 'plain' | 'damped';

/** What a Fourier solve in that role takes for the eigenvalue of −D·D along an axis. */
export function symbolFor(role: FourierRole, mesh: Mesh, axis: number, halfTurns: number): number {
  return laplacianSymbol(mesh, axis, halfTurns) + (role === 'damped' ? stripeDamping(mesh, axis, halfTurns) : 0);
}

/**
 * Without bodies the first iteration is all but exact, so a strict tolerance costs nothing. Bodies without corners are plain
 * walls, and are held to nearly their accuracy. A staircase makes a far larger error than the other two leave, and with
 * them most solves end after one iteration. The fast preset's steps are five times as long, and its guesses poorer.
 */
export function defaultPressureTolerance(mesh: Mesh & Fluid): number {
  if (!mesh.solids || !hasCorners(mesh)) return mesh.rest ? 1e-4 : mesh.solids ? 1e-5 : 1e-6;
  return mesh.stencil.flux === 'skew' ? 1e-3 : 3e-4;
}

/**
 * A residual is mass that is not accounted for. Where sound crosses less than a cell or two in a stage, σ can take it up,
 * and mass is then conserved exactly. In longer stages that would magnify it. This is the share that σ takes.
 */
export function residualShare({ gas }: Problem, tau: number, smallestWidth: number): number {
  return Math.min(1, Math.max(0, 2 - (soundSpeed(gas, 0) * Math.abs(tau)) / smallestWidth));
}
