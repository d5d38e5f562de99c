import { formatNumber } from '../common/format';
import { cellWidths } from '../mesh/cell-widths';
import type { WholeState } from '../model/fields';
import { MARKS } from '../model/flood-marks';
import { meanOver } from '../model/means';
import { resolvedWidths } from '../model/model';
import { definitionOf, type Source } from '../model/sources';
import { lengthUnitOf } from '../model/unit-names';
import type { Problem } from '../scheme/problem';

/** The staggered scheme is stable up to this CFL number. */
const STABLE_CFL = 1.6;

/** Less of the domain than this under roofs loses no rain to speak of. */
const LEAST_ROOFED = 0.01;

/** Water that may fall dry is kept finite in steps that are too long for it, so nothing else would show them. */
export function longStepWarnings(problem: Problem, { marks }: WholeState): string[] {
  const { step } = problem.stepRule;
  if (!problem.wetting || !marks || step === undefined) return [];
  const widths = resolvedWidths(problem);
  const finest = Math.min(...widths);
  const isCrossed = (speed: number, cell: number): boolean =>
    speed * step > STABLE_CFL * finest &&
    cellWidths(problem.grid, cell).some((width, axis) => widths[axis] < Infinity && speed * step > STABLE_CFL * width);
  return marks[MARKS.maxSpeed].some(isCrossed)
    ? [
        `time.step is too long: the water crosses more than ${STABLE_CFL} cells in it, and the results cannot be trusted. Set time.maxStep in its place.`,
      ]
    : [];
}

export function roofWarnings({ grid, sources, solids, bodies }: Problem): string[] {
  if (!solids || !sources.some(({ kind }) => kind === 'rain')) return [];
  const roofed = meanOver(
    grid,
    new Float64Array(solids.owner).map((owner) => Number(owner > 0 && owner <= bodies.length)),
  );
  return roofed < LEAST_ROOFED
    ? []
    : [
        `Bodies cover ${Math.round(100 * roofed)}% of the grid, and the rain on them is lost, as if to drains. To keep it, raise the bed under them instead.`,
      ];
}

/** In metres or feet and seconds, no ground is rougher and no rain harder. */
const PLAUSIBLE: Partial<Record<Source['kind'], { most: number; advice: string }>> = {
  manning: { most: 1, advice: "It is Manning's n, or 1 over Strickler's K. A map of land use needs its classes" },
  rain: { most: 0.01, advice: 'It is a depth in a second: divide mm/h by 3.6e6 for m/s' },
};

export function unitWarnings({ sources, units, water }: Problem): string[] {
  return sources.flatMap((source) => {
    const plausible = lengthUnitOf(water) && PLAUSIBLE[source.kind];
    const size = source.strength[0] * definitionOf(source).unit(units);
    return plausible && size > 1.001 * plausible.most
      ? `${source.kind} reaches ${formatNumber(size)}, which is more than is found on Earth. ${plausible.advice}.`
      : [];
  });
}
