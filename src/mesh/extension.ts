import { range } from 'd3-array';
import type { Solids } from '../model/domain';
import { indicesOf } from '../model/layout';
import { linkBetween } from './links';

/**
 * A closed face beside the fluid, whose velocity goes on from that of some open faces along the same axis. Advection then
 * has a whole stencil at a surface that the fluid slips along, which makes such a wall of second order.
 */
export interface GhostFace {
  axis: number;
  face: number;
  sources: number[];
  weights: number[];
}

/** The open faces that count are at most so many links from those next to the ghost. */
const LINKS = 2;

/** Keeps a slope that the faces do not determine at 0. */
const RIDGE = 1e-4;

/** Gaussian elimination, for a positive definite matrix with its right side as a last column. */
function solveSmall(rows: number[][]): number[] {
  for (const i of rows.keys()) {
    const unit = rows[i].map((value) => value / rows[i][i]);
    rows = rows.map((row, k) => (k === i ? unit : row.map((value, j) => value - row[i] * unit[j])));
  }
  return rows.map((row) => row[rows.length]);
}

/** The weights that give, from values at these offsets, the value at 0 of the linear function that fits them best. */
export function linearFit(offsets: number[][], trust: number[]): number[] {
  const terms = offsets.map((offset) => [1, ...offset]);
  const total = trust.reduce((sum, each) => sum + each);
  const moment = (i: number, j: number): number =>
    terms.reduce((sum, term, k) => sum + trust[k] * term[i] * term[j], i === j && i > 0 ? RIDGE * total : 0);
  const size = range(terms[0].length);
  const inverse = solveSmall(size.map((i) => [...size.map((j) => moment(i, j)), Number(i === 0)]));
  return terms.map((term, k) => trust[k] * term.reduce((sum, value, i) => sum + value * inverse[i], 0));
}

/** The faces that links lead to from `seeds`, in so many steps, with their offsets in cells. */
export function linkedFaces(
  solids: Solids,
  axis: number,
  seeds: Map<number, number[]>,
  steps: number,
): Map<number, number[]> {
  const [{ below, above }, reached] = [indicesOf(solids.layout), new Map(seeds)];
  for (let step = 0; step < steps; step++) {
    for (const [from, offset] of [...reached]) {
      offset.forEach((place, along) => {
        const [lower, upper] = [below[along][from], above[along][from]];
        if (!reached.has(lower) && linkBetween(solids, axis, along, lower))
          reached.set(lower, offset.with(along, place - 1));
        if (!reached.has(upper) && linkBetween(solids, axis, along, from))
          reached.set(upper, offset.with(along, place + 1));
      });
    }
  }
  return reached;
}

/** Those of the first so many bodies. A face whose open neighbours are not joined nearby is none, as it would carry the flow through a thin body. */
export function ghostFaces(solids: Solids, bodies: number): GhostFace[] {
  const { layout, apertures, walls } = solids;
  const { below, above } = indicesOf(layout);
  return Array.from(walls.faces).flatMap((number, wall) => {
    const [axis, face] = [Math.floor(number / layout.count), number % layout.count];
    if (walls.bodies[wall] >= bodies || apertures[axis][face] > 0) return [];
    const seeds = new Map<number, number[]>();
    for (const along of layout.cells.keys()) {
      [below[along][face], above[along][face]].forEach((other, upper) => {
        if (apertures[axis][other] > 0)
          seeds.set(
            other,
            layout.cells.map((_, each) => (each === along ? 2 * upper - 1 : 0)),
          );
      });
    }
    if (seeds.size === 0) return [];
    const joined = linkedFaces(solids, axis, new Map([...seeds].slice(0, 1)), seeds.size > 1 ? 2 * LINKS : 0);
    if (![...seeds.keys()].every((seed) => joined.has(seed))) return [];
    const reached = [...linkedFaces(solids, axis, seeds, LINKS)];
    const trust = reached.map(([other, offset]) => apertures[axis][other] / Math.hypot(...offset) ** 2);
    return [
      {
        axis,
        face,
        sources: reached.map(([other]) => other),
        weights: linearFit(
          reached.map(([, offset]) => offset),
          trust,
        ),
      },
    ];
  });
}
