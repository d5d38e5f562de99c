import { sum } from 'd3-array';
import { inner, minus, norm, scaled, unit } from '../common/vector';
import type { Facet } from '../mesh/facets';

/** A cell near a facet, and its centre as seen from there. */
export interface Neighbour {
  cell: number;
  offset: number[];
}

/** In cells: the widths of the bell by which a neighbour counts, along the wall and away from it. */
const BELL = { along: 0.7, away: 1.1 };

/** A term that the neighbours cannot tell is drawn to 0, with this share of their weight. */
const RIDGE = 1e-4;

/** The first coefficient of the sum of `terms` that fits the values best. The others are eliminated from the last on. */
function leadingCoefficient(rows: { terms: number[]; value: number; weight: number }[]): number {
  if (rows.length === 0) return 0;
  const count = rows[0].terms.length;
  const total = sum(rows, ({ weight }) => weight);
  let equations = rows[0].terms.map((_, i) => [
    ...rows[0].terms.map(
      (__, j) =>
        sum(rows, ({ terms, weight }) => weight * terms[i] * terms[j]) + (i > 0 && i === j ? RIDGE * total : 0),
    ),
    sum(rows, ({ terms, weight, value }) => weight * terms[i] * value),
  ]);
  for (let last = count - 1; last > 0; last--) {
    const pivot = equations[last];
    equations = equations.slice(0, last).map((own) => minus(own, scaled(pivot, own[last] / pivot[last])));
  }
  return equations[0][count] / equations[0][0];
}

/** The width of a facet's cell along its normal. */
const depthOf = ({ area, widths }: Facet): number => norm(unit(area).map((part, axis) => part * widths[axis]));

/** `termsOf` is given how far a neighbour lies from the wall and along it, in cells. */
function fit(
  facet: Facet,
  neighbours: Neighbour[],
  valueOf: (neighbour: Neighbour) => number,
  termsOf: (height: number, along: number[]) => number[],
): number {
  const normal = unit(facet.area);
  const depth = depthOf(facet);
  const rows = neighbours.flatMap((neighbour) => {
    const away = inner(neighbour.offset, normal);
    const along = minus(neighbour.offset, scaled(normal, away)).map((part, axis) => part / facet.widths[axis]);
    const weight = Math.exp(-((norm(along) / BELL.along) ** 2 + (away / depth / BELL.away) ** 2) / 2);
    return weight > RIDGE ? [{ terms: termsOf(away / depth, along), value: valueOf(neighbour), weight }] : [];
  });
  return leadingCoefficient(rows);
}

/** The value on a facet of a field, such as the pressure, that goes on smoothly to the wall. */
export function pressureOn(facet: Facet, neighbours: Neighbour[], valueOf: (neighbour: Neighbour) => number): number {
  return fit(facet, neighbours, valueOf, (height, along) => [1, height, height ** 2 / 4, ...along]);
}

/** The slope along the normal of a field that is 0 on the wall. */
export function slopeOn(facet: Facet, neighbours: Neighbour[], valueOf: (neighbour: Neighbour) => number): number {
  return fit(facet, neighbours, valueOf, (height, along) => scaled([1, height, ...along], height)) / depthOf(facet);
}
