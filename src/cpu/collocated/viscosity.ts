import { velocityOf, type State } from '../../model/fields';
import { lineStarts, spacing, stride } from '../../model/grid';
import { inertias } from '../../model/terrain';
import type { Problem } from '../../scheme/problem';
import { GHOSTS } from '../../scheme/stencils';
import { LineReader } from './sides';

/** Adds div(ρν grad u) to the rates of q. */
export function addViscosity(
  problem: Problem,
  { sigma, momentum }: State<Float64Array>,
  rates: Float64Array[],
  viscosity: number,
): void {
  const { grid, stencil } = problem;
  velocityOf(problem, sigma, momentum).forEach((component, c) => {
    spacing(grid).forEach((width, axis) => {
      const sigmas = new LineReader(problem, axis, (side) => side.sigma);
      const velocities = new LineReader(problem, axis, (side) => side.viscousVelocity[c]);
      // ρν ∂u/∂x on the faces of a line. Face f lies below cell f.
      const stress = new Float64Array(grid.cells[axis] + 1);
      const step = stride(grid, axis);
      for (const start of lineStarts(grid, axis)) {
        const rho = inertias(problem, sigmas.read(sigma, start));
        const u = velocities.read(component, start);
        for (let i = GHOSTS; i < GHOSTS + stress.length; i++) {
          const slope =
            stencil.faceSlope.reduce((sum, weight, j) => sum + weight * (u[i + j] - u[i - 1 - j]), 0) / width;
          stress[i - GHOSTS] = viscosity * slope * ((rho[i - 1] + rho[i]) / 2);
        }
        for (let i = 0; i < grid.cells[axis]; i++) rates[c][start + i * step] += (stress[i + 1] - stress[i]) / width;
      }
    });
  });
}
