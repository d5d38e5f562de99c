import { extent } from '../../common/field';
import type { State } from '../../model/fields';
import { inertia, stiffness } from '../../model/gas';
import { lineStarts, stride } from '../../model/grid';
import { resolvedWidths } from '../../model/model';
import type { Problem } from '../../scheme/problem';
import { hydrostaticKinks, shockSwitch } from '../../scheme/shock-switch';
import { GHOSTS } from '../../scheme/stencils';
import { flowRateOf, SUM_RULE, type Pace } from '../../scheme/step-control';
import { surveyLaw } from '../step/law-rates';
import { LineReader } from './sides';

export interface Survey extends Pace {
  /** max ρ u_m², the size of pressure that the flow itself could make. */
  momentumFlux: number;
}

export function survey(problem: Problem, state: State<Float64Array>): Survey {
  const { sigma, momentum } = state;
  const { gas, shocks, stencil } = problem;
  const widths = resolvedWidths(problem);
  const kinks = hydrostaticKinks(problem);
  // In each cell Σ_m |u_m|/Δx_m, and |u|².
  const [sums, squares] = [0, 1].map(() => new Float64Array(stencil.flux === 'skew' ? sigma.length : 0));
  const most = { crossingRate: 0, momentumFlux: 0, shockSwitch: 0 };
  // max |D_m σ|/(ρ Δx_m), with second-order differences.
  let sigmaSlope = 0;
  widths.forEach((width, axis) => {
    const count = problem.grid.cells[axis];
    const step = stride(problem.grid, axis);
    const reader = new LineReader(problem, axis, (side) => side.sigma);
    // From the one ghost cell that is needed.
    const line = reader.line.subarray(GHOSTS - 1);
    for (const start of lineStarts(problem.grid, axis)) {
      reader.read(sigma, start);
      for (let i = 0; i < count; i++) {
        const cell = start + i * step;
        const rho = inertia(gas, sigma[cell]);
        const q = Math.abs(momentum[axis][cell]);
        most.crossingRate = Math.max(most.crossingRate, q / (rho * width));
        most.momentumFlux = Math.max(most.momentumFlux, (q * q) / rho);
        sigmaSlope = Math.max(sigmaSlope, Math.abs(line[i + 2] - line[i]) / (2 * rho * width ** 2));
        if (sums.length > 0) {
          sums[cell] += q / (rho * width);
          squares[cell] += (q / rho) ** 2;
        }
        if (!shocks) continue;
        const [behind, ahead] = [line[i], line[i + 2]].map((other) => gas.mach ** 2 * (other - sigma[cell]));
        const harmless = (kinks[axis] * rho) / stiffness(gas, sigma[cell]);
        most.shockSwitch = Math.max(
          most.shockSwitch,
          shockSwitch(behind, ahead, 4 * rho + behind + ahead, 0, harmless),
        );
      }
    }
  });

  const { lowest, highest } = extent(sigma);
  const flowRate = flowRateOf(problem, most.crossingRate);
  const [softest, stiffest] = [lowest, highest].map((value) => stiffness(gas, value)).sort((a, b) => a - b);
  const [crossingSum, speedSquared] = [sums, squares].map((field) => Math.max(0, extent(field).highest));
  const forMach = Math.min(
    2,
    1 + SUM_RULE.machSlope * (gas.mach * Math.sqrt(speedSquared / softest) - SUM_RULE.machOnset),
  );
  const factor = Math.max(1 + most.shockSwitch, forMach, problem.tracers.length > 0 ? SUM_RULE.tracerFactor : 1);
  return {
    ...most,
    // The paper's rule is for the largest eigenvalue of the explicit part, 2|u|. The wave system keeps the 2.
    advectionRate: stencil.flux === 'skew' ? factor * Math.max(crossingSum, flowRate) : 2 * flowRate,
    acceleration: stiffest * sigmaSlope,
    acousticRate: ((Math.sqrt(stiffest) / inertia(gas, lowest)) * gas.mach * (highest - lowest)) / Math.min(...widths),
    sound: Math.sqrt(stiffest),
    law: surveyLaw(problem, state),
  };
}
