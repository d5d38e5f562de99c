import type { State } from '../../model/fields';
import { lineStarts, spacing, stride } from '../../model/grid';
import type { Problem } from '../../scheme/problem';
import { LineFluxes } from './fluxes';

/** The explicit rate of change, −Σ δ𝓕/Δx. */
export function advection(problem: Problem, state: State<Float64Array>, dt: number): State<Float64Array> {
  const { grid } = problem;
  const rates = [...state.momentum, state.sigma].map((field) => new Float64Array(field.length));
  spacing(grid).forEach((width, axis) => {
    const count = problem.grid.cells[axis];
    const step = stride(problem.grid, axis);
    const fluxes = new LineFluxes(problem, state, axis, dt);
    for (const start of lineStarts(problem.grid, axis)) {
      fluxes.compute(start);
      fluxes.flux.forEach((flux, c) => {
        for (let i = 0; i < count; i++) rates[c][start + i * step] -= (flux[i + 1] - flux[i]) / width;
      });
    }
  });
  return { momentum: rates.slice(0, -1), sigma: rates[rates.length - 1] };
}
