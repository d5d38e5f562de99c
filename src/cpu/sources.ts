import { inertia } from '../model/gas';
import { spacing, stride } from '../model/grid';
import type { Problem, State } from '../scheme/solver';
import { LineReader, lineStarts } from './operators';

/** Adds div(ρ ν grad u) to the rates of q. Beyond a no-slip wall the velocity is reflected about the wall's own. */
export function addViscosity(problem: Problem, { sigma, momentum }: State<Float64Array>, rates: Float64Array[]): void {
  const { grid, gas, viscosity, wallVelocity } = problem;
  const densities = sigma.map((value) => inertia(gas, value));
  spacing(grid).forEach((width, axis) => {
    const [n, step] = [grid.cells[axis], stride(grid, axis)];
    const sticks = grid.boundary[axis] === 'no-slip';
    const reader = new LineReader(grid, axis, 2);
    const [u, rho] = [reader.newLine(), reader.newLine()];
    // Through the face between the cells f − 1 and f.
    const stress = (f: number): number => {
      const near = u[f + 2] - u[f + 1];
      const slope = (grid.highOrder ? (15 * near - (u[f + 3] - u[f])) / 12 : near) / width;
      return (viscosity * slope * (rho[f + 1] + rho[f + 2])) / 2;
    };
    momentum.forEach((component, c) => {
      const velocity = component.map((q, cell) => q / densities[cell]);
      for (const start of lineStarts(grid, axis)) {
        reader.read(densities, start, false, rho);
        reader.read(velocity, start, sticks || c === axis, u);
        for (const ghost of sticks ? [0, 1, n + 2, n + 3] : [])
          u[ghost] += 2 * wallVelocity[axis][ghost < 2 ? 0 : 1][c];
        for (let i = 0; i < n; i++) rates[c][start + i * step] += (stress(i + 1) - stress(i)) / width;
      }
    });
  });
}
