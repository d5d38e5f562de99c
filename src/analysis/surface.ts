import { cross as product, least, range, sum } from 'd3-array';
import { withMoversAt } from '../case/moved-bodies';
import { faceWeights, streamSides } from '../case/streams';
import { inner, minus, norm, plus, scaled, unit } from '../common/vector';
import { facetsOfBodies, slidingOn, type Facet } from '../mesh/facets';
import { outlineOn } from '../mesh/measures';
import { moverShape } from '../mesh/mover-surface';
import type { Position } from '../model/bodies';
import type { Fields } from '../model/fields';
import { cellSizes, coordinates, placeAt, stride } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { fromStart, toStart } from '../model/positions';
import { dynamicPressure, type Reference } from '../model/reference';
import { isPeriodic } from '../model/sides';
import type { RunHistory } from './history';
import { pressureOn, slopeOn, type Neighbour } from './wall-fits';

/** The flow on one facet of a body. */
export interface SurfacePoint {
  position: number[];
  /** Into the fluid. */
  normal: number[];
  area: number;
  pressure: number;
  /** The force of friction on a unit of area. */
  shear: number[];
  /** If the body has a stream. Cf is negative where the shear points upstream. */
  cp?: number;
  cf?: number;
}

export interface Surface {
  body: string;
  reference: Reference;
  /** In 2D, a list for each part of the outline, which goes anticlockwise round the body. In 3D there is one. */
  parts: SurfacePoint[][];
}

/** The flow at a wall is fitted to the cells within so many of it. */
const REACH = 3;

/** A cell with this share of fluid counts as whole. */
const WHOLE = 0.9;

/** The cells round that of a facet, with their centres as seen from it. */
function neighboursOf({ grid, sides }: Model, { cell, point }: Facet, reach = REACH): Neighbour[] {
  return coordinates(grid, cell).reduce<Neighbour[]>(
    (found, own, axis) => {
      const n = grid.cells[axis];
      const places = range(own - reach, own + reach + 1).filter((i) => isPeriodic(sides[axis]) || (i >= 0 && i < n));
      return product(found, places, (before, i) => ({
        cell: before.cell + stride(grid, axis) * (i - n * Math.floor(i / n)),
        offset: [...before.offset, placeAt(grid, axis, i + 0.5) - point[axis]],
      }));
    },
    [{ cell: 0, offset: [] }],
  );
}

/** Chains the facets of a 2D outline. A chain starts where a side cuts the outline, or else furthest downstream. */
export function inOrder(model: Model, facets: Facet[], downstream: number[]): Facet[][] {
  const left = new Map(facets.map((facet) => [facet.cell, facet]));
  const endOf = ({ point, area }: Facet, way: number): number[] => plus(point, scaled([-area[1], area[0]], way / 2));
  const follow = (first: Facet, way: number): Facet[] => {
    const chain: Facet[] = [];
    for (let at: Facet | undefined = first; at;) {
      const end: number[] = endOf(at, way);
      const reach: number = 1.5 * Math.max(...at.widths);
      const gapTo = (other: Facet): number => norm(minus(endOf(other, -way), end));
      chain.push(at);
      left.delete(at.cell);
      const near: Facet[] = neighboursOf(model, at, 2).flatMap(({ cell }) => left.get(cell) ?? []);
      at = least(
        near.filter((other) => gapTo(other) < reach),
        gapTo,
      );
    }
    return chain;
  };
  const starts = facets.toSorted((a, b) => inner(minus(endOf(b, -1), endOf(a, -1)), downstream));
  return starts.flatMap((start) => {
    const onwards = left.has(start.cell) ? follow(start, 1) : [];
    return onwards.length > 0 ? [[...follow(start, -1).slice(1).reverse(), ...onwards]] : [];
  });
}

/** The cells whose mean pressure is that of the undisturbed stream: beside the sides that give it, or else all the fluid. */
export function ambientCells(model: Model): { cell: number; weight: number }[] {
  const sides = streamSides(model);
  const sizes = cellSizes(model.grid);
  if (sides.length === 0)
    return Array.from(model.solids!.fraction, (share, cell) => ({ cell, weight: share * (sizes?.[cell] ?? 1) }));
  return sides.flatMap((side) => faceWeights(model, side).map((weight, face) => ({ cell: side.cells[face], weight })));
}

export function weightedMean(cells: ReturnType<typeof ambientCells>, valueIn: (cell: number) => number): number {
  return sum(cells, ({ cell, weight }) => weight * valueIn(cell)) / sum(cells, ({ weight }) => weight);
}

/** The `whole` cells of fluid before a facet, and those to which its pressure is fitted. */
export function cellsBefore(model: Model, facet: Facet): Record<'whole' | 'fitted', Neighbour[]> {
  const { owner, fraction } = model.solids!;
  const normal = unit(facet.area);
  const around = neighboursOf(model, facet).filter(
    ({ cell, offset }) => fraction[cell] > 0 && (cell === facet.cell || (!owner[cell] && inner(offset, normal) > 0)),
  );
  // The values of a cut cell are not those at its centre, so they count only in a gap that has no others.
  const whole = around.filter(({ cell }) => fraction[cell] > WHOLE);
  const isNarrow = !whole.some(({ offset }) => norm(offset) < 2 * Math.max(...facet.widths));
  return { whole, fitted: isNarrow ? around : whole };
}

/** The facets of a body, and the velocity that fluid would have near each if it moved with the body and had no shear. */
interface Wall {
  facets: Facet[];
  velocityNear(facet: Facet): (offset: number[]) => number[];
}

/** Where a surface slides round a bend, such fluid is faster further out. */
function restingWall(model: Model, facets: Facet[]): Wall {
  const slidingAt = slidingOn(model.solids!);
  const byCell = new Map(facets.map((facet) => [facet.cell, facet]));
  return {
    facets,
    velocityNear(facet) {
      const velocity = slidingAt(facet);
      const normal = unit(facet.area);
      const others =
        norm(velocity) > 0 ? neighboursOf(model, facet, 2).flatMap(({ cell }) => byCell.get(cell) ?? []) : [];
      const along = others.map(({ point }) => inner(minus(point, facet.point), velocity));
      const turns = others.map(({ area }) => inner(minus(unit(area), normal), velocity));
      const curvature = inner(turns, along) / inner(along, along) || 0;
      return (offset) => scaled(velocity, 1 + curvature * inner(offset, normal));
    },
  };
}

/** `positions` are those at the start and at the end of the last step. */
function movingWall(model: Model, number: number, [before, now]: Position[], step: number): Wall {
  const mover = model.movers[number];
  const back = toStart(mover.about, now);
  const forth = fromStart(mover.about, before);
  return {
    facets: outlineOn(model.grid, moverShape(model.grid, mover, now)).facets,
    velocityNear: (facet) => (offset) => {
      const point = plus(facet.point, offset);
      return scaled(minus(point, forth(back(point))), 1 / step);
    },
  };
}

function flowOn(model: Model, fields: Fields, wall: Wall, facet: Facet): SurfacePoint {
  const { whole, fitted } = cellsBefore(model, facet);
  const normal = unit(facet.area);
  const pressure = pressureOn(facet, fitted, ({ cell }) => fields.pressureDeviation[cell]);
  const carried = wall.velocityNear(facet);
  const sticking = viscosityOf(model) > 0 ? whole : [];
  const stress = fields.velocity.map((component, axis) =>
    slopeOn(facet, sticking, ({ cell, offset }) => fields.density[cell] * (component[cell] - carried(offset)[axis])),
  );
  const shear = scaled(minus(stress, scaled(normal, inner(stress, normal))), viscosityOf(model));
  return { position: facet.point, normal, area: norm(facet.area), pressure, shear };
}

/** The pressure and the shear on each body that has a surface, from the `fields` at the end of a `history`. */
export function surfacesOf(problem: Model, references: Reference[], fields: Fields, history: RunHistory): Surface[] {
  const [before, now] = [history.length - 2, history.length - 1].map((row) => history.positionsAt(row));
  const model = withMoversAt(problem, now.positions);
  const ambient = weightedMean(ambientCells(model), (cell) => fields.pressureDeviation[cell]);
  return facetsOfBodies(problem).flatMap((facets, body) => {
    const reference = references[body];
    const number = model.movers.findIndex((mover) => mover.body === body);
    const { stream } = reference;
    const wall =
      number < 0
        ? restingWall(model, facets)
        : movingWall(model, number, [before.positions[number], now.positions[number]], now.time - before.time);
    const pointOn = (facet: Facet): SurfacePoint => {
      const point = flowOn(model, fields, wall, facet);
      if (!stream) return point;
      const drawn = Math.sign(inner(point.shear, stream.direction)) * norm(point.shear);
      return {
        ...point,
        cp: (point.pressure - ambient) / dynamicPressure(stream),
        cf: drawn / dynamicPressure(stream),
      };
    };
    const parts =
      model.grid.cells.length === 2 ? inOrder(model, wall.facets, stream?.direction ?? [1, 0]) : [wall.facets];
    return wall.facets.length > 0
      ? [{ body: model.bodies[body], reference, parts: parts.map((part) => part.map(pointOn)) }]
      : [];
  });
}
