import { apertureOf, meshOf } from '../../mesh/mesh';
import { soundOf } from '../../model/enthalpy';
import { dampsOnlyBores, type Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import type { Flow } from './flow';
import { riseBetween } from './shores';

const { BULK_STEEP, BULK_SOUND, BULK_LIMIT } = STAGGERED_CONSTANTS;

/** The jump in velocity that a bore would have, to raise the water of a cell as fast as it rises, and with the step that its surface has. */
export function boreJump(problem: Problem, { velocity, sections, enthalpy, density }: Flow, i: number): number {
  const mesh = meshOf(problem);
  const widths = mesh.metric.widths(i);
  let rising = 0;
  let step = 0;
  widths.forEach((width, axis) =>
    [i, mesh.above[axis][i]].forEach((face, upper) => {
      if (sections[axis][face] === 0) return;
      rising +=
        ((1 - 2 * upper) * apertureOf(mesh.codes[axis][face]) * sections[axis][face] * velocity[axis][face]) / width;
      step = Math.max(step, Math.abs(riseBetween(mesh, enthalpy, mesh.below[axis][face], face)));
    }),
  );
  const jump = Math.min((Math.min(...widths) * rising) / density[i], step / soundOf(problem.gas, density[i]));
  return density[i] > 0 ? Math.max(0, jump) : 0;
}

/**
 * With `scheme.shocks`, a bulk viscosity damps the ringing behind a jump. It acts only where the fluid is squeezed, so it
 * leaves the low Mach limit alone. This gives its pressure in each cell, and its rate ν Σ 1/Δx². A step of `dt` bounds that.
 */
export function bulkViscosity(problem: Problem, flow: Flow, dt = 0): Record<'pressure' | 'rate', Float64Array> {
  const { indexOf, above, codes, fraction, metric } = meshOf(problem);
  const { gas } = problem;
  const { velocity, density } = flow;
  const [pressure, rate] = [0, 1].map(() => new Float64Array(density.length));
  for (const i of indexOf) {
    const widths = metric.widths(i);
    const width = Math.min(...widths, 1e30);
    const spread = widths.reduce((sum, each) => sum + each ** -2, 1e-30);
    let squeezing = 0;
    for (let axis = 0; axis < widths.length; axis++) {
      const upper = above[axis][i];
      const entering =
        apertureOf(codes[axis][i]) * velocity[axis][i] - apertureOf(codes[axis][upper]) * velocity[axis][upper];
      squeezing += entering / (widths[axis] * fraction[i]);
    }
    if (dampsOnlyBores(problem) && squeezing > 0) squeezing = Math.min(squeezing, boreJump(problem, flow, i) / width);
    if (!(squeezing > 0 && fraction[i] > 0 && density[i] > 0)) continue;
    const jump = width * squeezing;
    const sound = soundOf(gas, density[i]);
    rate[i] = Math.min(spread * width * Math.min(BULK_STEEP * jump, jump + BULK_SOUND * sound), BULK_LIMIT / dt);
    pressure[i] = (fraction[i] * density[i] * rate[i] * squeezing) / spread;
  }
  return { pressure, rate };
}
