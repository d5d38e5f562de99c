import { cellIn, runsAlong } from '../model/domain';
import type { State } from '../model/fields';
import { spacing } from '../model/grid';
import type { Problem } from '../scheme/problem';
import { LineFluxes } from './fluxes';
import { carriedMomentum } from './surface-flow';

/** The explicit rate of change, −Σ δ𝓕/Δx. */
export function advection(problem: Problem, state: State<Float64Array>, dt: number): State<Float64Array> {
  const { grid } = problem;
  const rates = [...state.momentum, state.sigma].map((field) => new Float64Array(field.length));
  spacing(grid).forEach((width, axis) => {
    const fluxes = new LineFluxes(problem, state, axis, dt);
    for (const run of runsAlong(problem, axis)) {
      fluxes.compute(run);
      fluxes.flux.forEach((flux, c) => {
        for (let i = 0; i < run.count; i++) rates[c][cellIn(run, i)] -= (flux[i + 1] - flux[i]) / width;
      });
    }
  });
  for (const transfer of problem.surfaceFlow?.transfers ?? [])
    carriedMomentum(problem, state, transfer).forEach((gain, c) => (rates[c][transfer.to] += gain));
  return { momentum: rates.slice(0, -1), sigma: rates[rates.length - 1] };
}
