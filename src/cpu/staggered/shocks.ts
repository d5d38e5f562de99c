import { apertureOf, meshOf } from '../../mesh/mesh';
import { soundOf } from '../../model/enthalpy';
import { resolvedWidths } from '../../model/model';
import type { Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import type { Flow } from './flow';

const { BULK_STEEP, BULK_SOUND, BULK_LIMIT } = STAGGERED_CONSTANTS;

/**
 * With `scheme.shocks`, a bulk viscosity damps the ringing behind a jump. It acts only where the fluid is squeezed, so it
 * leaves the low Mach limit alone. This gives its pressure in each cell, and its rate ν Σ 1/Δx². A step of `dt` bounds that.
 */
export function bulkViscosity(
  problem: Problem,
  { velocity, density }: Flow,
  dt = 0,
): Record<'pressure' | 'rate', Float64Array> {
  const { indexOf, above, codes, fraction } = meshOf(problem);
  const [{ gas }, widths] = [problem, resolvedWidths(problem)];
  const [width, spread] = [Math.min(...widths, 1e30), widths.reduce((sum, each) => sum + each ** -2, 1e-30)];
  const [pressure, rate] = [0, 1].map(() => new Float64Array(density.length));
  for (const i of indexOf) {
    let squeezing = 0;
    for (let axis = 0; axis < widths.length; axis++) {
      const upper = above[axis][i];
      const entering =
        apertureOf(codes[axis][i]) * velocity[axis][i] - apertureOf(codes[axis][upper]) * velocity[axis][upper];
      squeezing += entering / (widths[axis] * fraction[i]);
    }
    if (!(squeezing > 0 && fraction[i] > 0)) continue;
    const [jump, sound] = [width * squeezing, soundOf(gas, density[i])];
    rate[i] = Math.min(spread * width * Math.min(BULK_STEEP * jump, jump + BULK_SOUND * sound), BULK_LIMIT / dt);
    pressure[i] = (fraction[i] * density[i] * rate[i] * squeezing) / spread;
  }
  return { pressure, rate };
}
