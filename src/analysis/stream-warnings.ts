import { sum } from 'd3-array';
import { meanOf } from '../common/field';
import { carriesItself } from '../model/equations';
import { soundSpeed } from '../model/gas';
import { resolvedWidths } from '../model/model';
import type { Problem } from '../scheme/problem';

/** Where noise in a uniform stream grows under the paper's scheme. docs/validation.md has the analysis, and the rates. */
const DIAGONAL = { machs: [0.13, 0.42], leastSteps: 500 };
const ALONG_GRID = { mostSlant: 0.05, leastSteps: 150 };

/** Of the CFL numbers of all axes together: noise grows above the first, and the second is safely below. */
const SUMMED_CFL = { unstable: 0.76, advised: 0.66 };

/** Only a stream that goes round a periodic box, with nothing to damp it, stays long enough for that to show. */
export function streamWarnings(problem: Problem, velocity: Float64Array[], step: number): string[] {
  const { stencil, reconstruction, explicitSound, shocks, sources, equations, gas, stepRule } = problem;
  const isBare = stencil.flux === 'muscl' && reconstruction === 'central' && !explicitSound && !shocks;
  const isDamped = sources.some(({ kind }) => kind === 'viscosity');
  if (!isBare || isDamped || problem.isStaggered || !carriesItself(equations)) return [];

  const stream = velocity.map((part) => Math.abs(meanOf(part)));
  const widths = resolvedWidths(problem);
  const cfls = stream.flatMap((speed, axis) => (widths[axis] < Infinity ? [(2 * step * speed) / widths[axis]] : []));
  if (cfls.length < 2) return [];

  const mach = Math.hypot(...stream) / soundSpeed(gas, 0);
  const steps = stepRule.end / step;
  const [slowest, fastest] = DIAGONAL.machs;
  if (mach > slowest && mach < fastest && sum(cfls) > SUMMED_CFL.unstable && steps > DIAGONAL.leastSteps)
    return [
      `A stream along the diagonal is slowly unstable at this Mach number and step, so noise may grow. Set scheme.cfl=${(SUMMED_CFL.advised / cfls.length).toFixed(2)}.`,
    ];
  if (mach > 1 && Math.min(...cfls) < ALONG_GRID.mostSlant * Math.max(...cfls) && steps > ALONG_GRID.leastSteps)
    return ['A supersonic stream along the grid is slowly unstable, so noise may grow. Set scheme.shocks=true.'];
  return [];
}
