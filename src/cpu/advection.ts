import { density } from '../scheme/gas';
import { spacing, stride } from '../scheme/grid';
import type { Problem, Reconstruction, State } from '../scheme/solver';
import { LineReader, lineStarts } from './operators';

const GHOSTS = 2;
const CWENO_DELTA = 1e-6;

/** A cell's rise from its two one-sided differences. Times `scale`, a difference is a slope of ρ or of q. */
const RISE: Record<Reconstruction, (behind: number, ahead: number, scale: number) => number> = {
  none: () => 0,
  central: (behind, ahead) => (behind + ahead) / 2,
  cweno: (behind, ahead, scale) => {
    const weightBehind = 1 / (CWENO_DELTA + (scale * behind) ** 2) ** 2;
    const weightAhead = 1 / (CWENO_DELTA + (scale * ahead) ** 2) ** 2;
    return (weightBehind * behind + weightAhead * ahead) / (weightBehind + weightAhead);
  },
};

/** Adds −δ𝓕/Δx along one axis to `rates`. The components are those of q, then σ. */
function addFluxDifferences(problem: Problem, fields: Float64Array[], axis: number, rates: Float64Array[]): void {
  const { grid, gas } = problem;
  const [n, step, width] = [grid.cells[axis], stride(grid, axis), spacing(grid)[axis]];
  const sigma = fields.length - 1;
  const rise = RISE[problem.reconstruction];
  const reader = new LineReader(grid, axis, GHOSTS);
  const line = reader.newLine();
  // Face f lies between the cells f − 1 and f. `minus` and `plus` are the states on its two sides.
  const [minus, plus, flux] = [0, 1, 2].map(() => fields.map(() => new Float64Array(n + 1)));

  for (const start of lineStarts(grid, axis)) {
    for (let c = 0; c <= sigma; c++) {
      reader.read(fields[c], start, c === axis, line);
      const scale = (c === sigma ? gas.mach ** 2 : 1) / width;
      for (let i = -1; i <= n; i++) {
        const centre = line[i + GHOSTS];
        const half = rise(centre - line[i + GHOSTS - 1], line[i + GHOSTS + 1] - centre, scale) / 2;
        if (i >= 0) plus[c][i] = centre - half;
        if (i < n) minus[c][i + 1] = centre + half;
      }
    }
    for (let f = 0; f <= n; f++) {
      const speedMinus = minus[axis][f] / density(gas, minus[sigma][f]);
      const speedPlus = plus[axis][f] / density(gas, plus[sigma][f]);
      const alpha = 2 * Math.max(Math.abs(speedMinus), Math.abs(speedPlus));
      for (let c = 0; c <= sigma; c++) {
        const carried = c === sigma ? 0 : (speedMinus * minus[c][f] + speedPlus * plus[c][f]) / 2;
        flux[c][f] = carried - (alpha / 2) * (plus[c][f] - minus[c][f]);
      }
    }
    for (let c = 0; c <= sigma; c++) {
      for (let i = 0; i < n; i++) rates[c][start + i * step] -= (flux[c][i + 1] - flux[c][i]) / width;
    }
  }
}

/** The explicit rate of change: the Rusanov flux of F = (0, q⊗q/ρ) on MUSCL states, differenced. */
export function advection(problem: Problem, state: State<Float64Array>): State<Float64Array> {
  const fields = [...state.momentum, state.sigma];
  const rates = fields.map((field) => new Float64Array(field.length));
  state.momentum.forEach((_, axis) => addFluxDifferences(problem, fields, axis, rates));
  return { momentum: rates.slice(0, -1), sigma: rates[rates.length - 1] };
}
