import { closedFaces, runsAlong, type Domain, type Run } from '../model/domain';
import { velocityOf, type State } from '../model/fields';
import { spacing } from '../model/grid';
import { heldAt } from '../model/sides';
import { faceDensity, inertias } from '../model/terrain';
import type { Problem } from '../scheme/problem';
import { GHOSTS } from '../scheme/stencils';
import { LineReader, restReader } from './sides';

/**
 * A no-slip surface lies at θ Δx from the centre of the cell beside it, and the closed face at Δx/2. This gives the
 * velocity on each closed face, on the straight line from the surface through that cell. Where θ < ½ the line goes
 * through the next cell instead, so that the term stays as mild as a wall's, however small θ is.
 */
function faceVelocities(domain: Domain, component: Float64Array, sliding?: Float32Array): Float64Array {
  return Float64Array.from(closedFaces(domain), ({ cell, inner }, face) => {
    const [gap, surface] = [domain.solids!.gaps[face], sliding?.[face] ?? 0];
    if (gap >= 0.5) return surface + ((component[cell] - surface) * (gap - 0.5)) / gap;
    return inner === cell ? surface : surface + ((component[inner] - surface) * (gap - 0.5)) / (gap + 1);
  });
}

/** Calls `take` for each run and each component of u, with ρν ∂u/∂x on the faces of the run. Face f lies below cell f. */
export function forEachStress(
  problem: Problem,
  { sigma, momentum }: State<Float64Array>,
  viscosity: number,
  take: (stress: Float64Array, run: Run, axis: number, component: number) => void,
): void {
  const { grid, gas, stencil, solids } = problem;
  velocityOf(problem, sigma, momentum).forEach((component, c) => {
    const perFace = faceVelocities(problem, component, solids?.sliding?.[c]).map((value) => 2 * value);
    spacing(grid).forEach((width, axis) => {
      const sigmas = new LineReader(problem, axis, (side) => side.sigma);
      const readRests = restReader(problem, axis);
      const velocities = new LineReader(problem, axis, (side) => side.viscousVelocity[c], { ...heldAt(0), perFace });
      const stress = new Float64Array(grid.cells[axis] + 1);
      for (const run of runsAlong(problem, axis)) {
        const rho = inertias({ gas, rest: readRests?.(run) }, sigmas.read(sigma, run));
        const u = velocities.read(component, run);
        for (let i = GHOSTS; i <= GHOSTS + run.count; i++) {
          const slope =
            stencil.faceSlope.reduce((sum, weight, j) => sum + weight * (u[i + j] - u[i - 1 - j]), 0) / width;
          stress[i - GHOSTS] = viscosity * slope * faceDensity(problem, rho[i - 1], rho[i]);
        }
        take(stress, run, axis, c);
      }
    });
  });
}
