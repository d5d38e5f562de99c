import { bisectRight, greatest, least, range, sum } from 'd3-array';
import { cellsUpTo, placeAt, type Grid } from '../model/grid';
import { APERTURE_UNIT, type Cutting } from './cut-cells';
import { Lattice } from './lattice';
import type { Points } from './shapes/points';
import type { Shape } from './shapes/shape';
import { StreamFunction, type Link } from './stream-function';
import type { Tip } from './tips';

/**
 * The Kutta condition at a tip. The scheme sheds vorticity from the last corner that the body holds, until the circulation round
 * that corner is 0. But a cell is too coarse to tell which way the tip points, and the lift depends on that
 * most of all. So one face at that corner is narrowed, like a trim tab, until a stream that leaves the true tip smoothly leaves
 * this one so too. That depends on the shapes alone, and not on the flow of the case.
 */

/** The two flows are compared within so many cells of the tip. */
const REACH = 64;

/** For the true shape, the cell at the tip is cut into so many along each axis, and each further one into half as many. */
const MAGNIFICATION = 8;

/** A face keeps at least this share of its aperture. */
const LEAST_TRIMMED = 0.25;

/** A node counts as at least this share of a link from a surface. */
const NEAREST = 1e-3;

const dot = (a: Float64Array, b: Float64Array): number => sum(a, (value, i) => value * b[i]);

/** A stream along the tip, with a `circulation` of its own. */
function streamAlong({ axis, place, slope }: Tip, circulation: number): (point: number[]) => number {
  return (point) => point[1 - axis] - place[1 - axis] - slope * (point[axis] - place[axis]) + circulation;
}

function pointsOn(lines: number[][]): Points {
  const spanOf = (axis: number, i: number): number => Math.max(0, Math.min(lines[axis].length - 2, i));
  return {
    cells: lines.map(({ length }) => length),
    placeOf(axis, steps) {
      const i = spanOf(axis, Math.floor(steps));
      return lines[axis][i] + (steps - i) * (lines[axis][i + 1] - lines[axis][i]);
    },
    stepsTo(axis, place) {
      const i = spanOf(axis, bisectRight(lines[axis], place) - 1);
      return i + (place - lines[axis][i]) / (lines[axis][i + 1] - lines[axis][i]);
    },
  };
}

/** The circulation with which that stream is as fast on one side of the true tip as on the other. `corners` are the grid's lines round it. */
function trueCirculation(grid: Grid, shapes: Shape[], tip: Tip, corners: number[][]): number {
  const lines = corners.map((own, axis) => {
    const middle = cellsUpTo(grid, axis, tip.place[axis]);
    const partsOf = (i: number): number => Math.ceil(MAGNIFICATION / 2 ** Math.floor(Math.abs(i + 0.5 - middle)));
    const steps = own.slice(0, -1).flatMap((i) => range(partsOf(i)).map((part) => i + part / partsOf(i)));
    return [...steps, own.at(-1)!].map((step) => placeAt(grid, axis, step));
  });
  const points = pointsOn(lines);
  const { axis, sense, place } = tip;
  const lattice = new Lattice(points, shapes);
  const clearance = (node: number, other: number, along: number): number =>
    lattice.owner[node]
      ? 0
      : Math.max(NEAREST, lattice.hit(node, along, other - node)?.reach ?? (lattice.owner[other] ? 1 : Infinity));
  const flow = new StreamFunction(lines, ({ from, to, axis: along }) => [
    clearance(from, to, along),
    clearance(to, from, along),
  ]);

  // The speeds are those at the nodes on either side of the body, a quarter of a cell before its end.
  const across = 1 - axis;
  const strides = [1, lines[0].length];
  const speeds = new Float64Array(flow.count);
  const column = Math.round(points.stepsTo(axis, place[axis])) - 2 * sense;
  for (const towards of [-1, 1]) {
    const nodeAt = (row: number): number => column * strides[axis] + row * strides[across];
    const rows = range(lines[across].length).filter((row) => lattice.hit(nodeAt(row), across, towards));
    const row = least(rows, (each) => Math.abs(lines[across][each] - place[across]));
    if (row === undefined) return NaN;
    const reach = clearance(nodeAt(row), nodeAt(row + towards), across);
    speeds[nodeAt(row)] = 1 / Math.abs(points.placeOf(across, row + towards * reach) - lines[across][row]);
  }
  const influence = flow.solve(speeds);
  return (
    -dot(influence, flow.sourcesOf(streamAlong(tip, 0))) /
    dot(
      influence,
      flow.sourcesOf(() => 1),
    )
  );
}

/** Trims a tip in the `cutting`. Returns the closed faces at the corner that sheds, by their numbers in `Walls.faces`. */
export function trimTip(grid: Grid, shapes: Shape[], { layout, apertures }: Cutting, tip: Tip): number[] {
  const middle = tip.place.map((place, axis) => cellsUpTo(grid, axis, place));
  const corners = middle.map((own, axis) =>
    range(Math.max(0, Math.round(own) - REACH), Math.min(grid.cells[axis], Math.round(own) + REACH) + 1),
  );
  const row = corners[0].length;
  const count = corners[0].length * corners[1].length;
  const placeOf = (node: number): number[] => [corners[0][node % row], corners[1][Math.floor(node / row)]];
  const faceOf = ({ from }: Link): number =>
    sum(placeOf(from), (i, axis) => (i + layout.ghosts[axis]) * layout.strides[axis]);
  const apertureOf = (link: Link): number => apertures[1 - link.axis][faceOf(link)];
  const linksOf = (node: number): Link[] =>
    [1, row].flatMap((step, axis) => [
      ...(placeOf(node)[axis] > corners[axis][0] ? [{ from: node - step, to: node, axis }] : []),
      ...(placeOf(node)[axis] < corners[axis].at(-1)! ? [{ from: node, to: node + step, axis }] : []),
    ]);
  const isHeld = range(count).map((node) => linksOf(node).some((link) => apertureOf(link) === 0));
  const flow = new StreamFunction(
    corners.map((own, axis) => own.map((i) => placeAt(grid, axis, i))),
    (link) =>
      [
        [link.from, link.to],
        [link.to, link.from],
      ].map(([node, other]) => (isHeld[node] ? 0 : isHeld[other] ? apertureOf(link) : Infinity)),
  );

  const near = range(count).filter(
    (node) => isHeld[node] && placeOf(node).every((i, axis) => Math.abs(i - middle[axis]) < 3),
  );
  const last = greatest(near, (node) => {
    const point = flow.pointOf(node);
    return tip.sense * (point[tip.axis] + tip.slope * point[1 - tip.axis]);
  });
  if (last === undefined) return [];
  const open = linksOf(last)
    .map((link) => ({ link, node: link.from + link.to - last, weight: flow.weightOf(link) / apertureOf(link) }))
    .filter(({ node }) => !isHeld[node]);
  const shed = (psi: Float64Array): number => sum(open, ({ node, weight }) => weight * psi[node]);

  const psi = flow.solve(flow.sourcesOf(streamAlong(tip, trueCirculation(grid, shapes, tip, corners) || 0)));
  const tab = least(open, ({ node, weight }) => shed(psi) * weight * psi[node]);
  if (tab && shed(psi) * psi[tab.node] < 0) {
    // More weight on one link acts as a vortex at its node, so one more solve tells how much it needs.
    const response = flow.solve(new Float64Array(count).with(tab.node, 1));
    const strength = -shed(psi) / (psi[tab.node] * (1 - shed(response)));
    const added = strength / Math.max(0, 1 - strength * response[tab.node]);
    const aperture = apertureOf(tab.link) * Math.max(LEAST_TRIMMED, tab.weight / (tab.weight + added));
    apertures[1 - tab.link.axis][faceOf(tab.link)] = APERTURE_UNIT * Math.max(1, Math.round(aperture / APERTURE_UNIT));
  }
  return linksOf(last).flatMap((link) => (apertureOf(link) === 0 ? (1 - link.axis) * layout.count + faceOf(link) : []));
}
