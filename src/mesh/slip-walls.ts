import { groups, sum } from 'd3-array';
import type { Domain, Solids } from '../model/domain';
import { cellsUpTo, coordinates, placeAt, stride } from '../model/grid';
import { indicesOf, type Layout } from '../model/layout';
import type { SidePair } from '../model/sides';
import { cutCells, facesOf, type Cutting } from './cut-cells';
import { trimTip } from './kutta';
import type { Shape } from './shapes/shape';
import { tipsOf } from './tips';

/** Less surface than this in a cell says little of its direction. */
const LEAST_AREA = 0.1;

/** A surface has an edge where its normals in three cells abreast differ by more than the angle of this cosine. */
const EDGE_COSINE = 0.5;

/** A second look, with so many cells for each, tells a rounded nose from an edge. */
const MAGNIFICATION = 8;

/** The values of `Walls.sharp`: where the grid decides how the flow leaves, and at the one tip of a wing, where the Kutta condition does. */
const ROUGH_EDGE = 1;
const TRAILING_EDGE = 2;

/** So many layers of cells round the cut ones take advection in the rotational form. */
const LAYERS = 2;

/** The cells within so many steps of these, along and across the axes, each with the value of one that it was reached from. */
function around(layout: Layout, cells: [index: number, value: number][], steps: number): Map<number, number> {
  const { below, above } = indicesOf(layout);
  const reached = new Map(cells);
  for (let step = 0; step < steps * below.length; step++) {
    const axis = step % below.length;
    for (const [index, value] of [...reached])
      for (const next of [below[axis][index], above[axis][index]]) if (!reached.has(next)) reached.set(next, value);
  }
  return reached;
}

/** By their numbers in the grid. */
function cellsAtBends({ layout, apertures, cut }: Cutting): number[] {
  const { indexOf, cellOf, above } = indicesOf(layout);
  const normals = new Map<number, number[]>();
  for (const index of [...cut.keys()].map((cell) => indexOf[cell])) {
    const area = apertures.map((own, axis) => own[above[axis][index]] - own[index]);
    const size = Math.hypot(...area);
    if (size > LEAST_AREA)
      normals.set(
        index,
        area.map((part) => part / size),
      );
  }
  return [...normals.keys()].flatMap((index) => {
    const near = [...around(layout, [[index, 0]], 1).keys()].map((other) => normals.get(other) ?? normals.get(index)!);
    return near.some((a) => near.some((b) => sum(a, (part, axis) => part * b[axis]) < EDGE_COSINE))
      ? [cellOf[index]]
      : [];
  });
}

/** The cells at bends that are not joined, by others, to these first ones. */
function apartFrom(layout: Layout, bends: number[], first: number[]): number[] {
  const { indexOf, cellOf } = indicesOf(layout);
  const left = new Set(bends);
  const joined = [...first];
  for (const cell of joined)
    for (const index of around(layout, [[indexOf[cell], 0]], 2).keys())
      if (left.delete(cellOf[index])) joined.push(cellOf[index]);
  return [...left];
}

/**
 * The closed faces at sharp edges, by their numbers in `Walls.faces`. Even without viscosity a flow leaves the surface there.
 * In 3D a second look would take too long, so a bend with a radius under two cells counts as an edge. The tips of the `cutting` are trimmed.
 */
export function facesAtEdges(domain: Domain, shapes: Shape[], cutting: Cutting): Map<number, number> {
  const { grid, sides } = domain;
  const { layout, apertures } = cutting;
  const tips = tipsOf(domain, shapes, cutting);
  const unwrapped = sides.map((pair) => pair.map((side) => ({ ...side, wraps: false })) as SidePair);
  const isSharp = (cell: number): boolean => {
    const [lower, upper] = [-1, 2].map((reach) =>
      coordinates(grid, cell).map((i, axis) => placeAt(grid, axis, Math.min(Math.max(i + reach, 0), grid.cells[axis]))),
    );
    return (
      cellsAtBends(
        cutCells({ grid: { lower, upper, cells: grid.cells.map(() => 3 * MAGNIFICATION) }, sides: unwrapped }, shapes),
      ).length > 0
    );
  };
  // Only an edge fixes the circulation round a body. One that has none keeps its bends, which the grid cannot resolve.
  const atTips = tips.map(({ place }) =>
    sum(place, (own, axis) => Math.floor(cellsUpTo(grid, axis, own)) * stride(grid, axis)),
  );
  const others = apartFrom(layout, cellsAtBends(cutting), atTips);
  const edges = groups(others, (cell) => cutting.cut.get(cell)!.body).flatMap(([body, bends]) => {
    const sharp = grid.cells.length > 2 || shapes[body - 1]?.isAngular ? [] : bends.filter(isSharp);
    const hasTip = tips.some((tip) => tip.body === body);
    return sharp.length > 0 || hasTip ? sharp : bends;
  });
  const faces = edges.flatMap((cell) => facesOf(layout, cell));
  const closed = faces.flatMap(([axis, face]) => (apertures[axis][face] === 0 ? axis * layout.count + face : []));
  const sharpness = new Map(closed.map((face) => [face, ROUGH_EDGE]));
  for (const tip of tips) {
    const isAlone = tips.every((other) => other === tip || other.body !== tip.body);
    for (const face of trimTip(grid, shapes, cutting, tip)) sharpness.set(face, isAlone ? TRAILING_EDGE : ROUGH_EDGE);
  }
  return sharpness;
}

/** The cells near a surface that cuts the grid, by their indices, each with the number of its body. */
export function cellsNearCuts({ layout, apertures, walls }: Solids): Map<number, number> {
  const cut = [...walls.faces].flatMap((number, wall) => {
    const axis = Math.floor(number / layout.count);
    const face = number % layout.count;
    const cells = apertures[axis][face] % 1 > 0 ? [face, indicesOf(layout).below[axis][face]] : [];
    return cells.map((index): [number, number] => [index, walls.bodies[wall]]);
  });
  return around(layout, cut, LAYERS);
}
