import { closedFaces, fluidBeside, type ClosedFace, type Domain } from './domain';
import { spacing } from './grid';
import type { Model } from './model';
import { flatModesOf } from './regions';
import type { Side } from './sides';

/**
 * A staircase would stop fluid that slips or is dragged along a slanted surface, and so act as a rough wall. The true
 * surface leaves a sliver between itself and each edge of the staircase, and the fluid that passes there goes from one closed
 * face to the next. That flux is the stream function d (q × n) at the edge, with d its distance from the surface. So a
 * stream along any plane stays uniform, and no mass is made or passes through a body.
 */
export interface SurfaceLink {
  /** Two closed faces that share an edge. They are the same one where the edge lies in an open side, and the flux passes that. */
  from: number;
  to: number;
  /** Their product with the momentum there is the flux of mass from the one's cell to the other's, over a cell's volume. */
  weights: number[];
}

export interface Surface {
  links: SurfaceLink[];
  /** Of the true surface, at each closed face. */
  normals: number[][];
}

/**
 * No pressure gradient answers the flux of the links, so they would let sound in still fluid grow. Sound needs no links, and
 * they fade out below this Mach number. Steps in which sound crosses C > 1 cells damp it, and lower the bound by C².
 */
export const SLOWEST_SLIP = 0.1;

type Vector = number[];

const plus = (a: Vector, b: Vector, factor = 1): Vector => a.map((value, axis) => value + factor * b[axis]);
const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector, b: Vector): Vector =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const normalised = (a: Vector): Vector => a.map((value) => value / (Math.hypot(...a) || 1));
const unitAlong = (axis: number, length = 1): Vector => [0, 0, 0].with(axis, length);

/** One edge of a closed face. Places are in cells, from the centre of that face's fluid cell. */
interface Edge {
  axis: number;
  towards: number;
  /** The closed face that shares it, on the same side of the body, and the place of its point on the true surface. */
  partner: number;
  partnerPoint: Vector;
}

function edgesOf(domain: Domain): Edge[][] {
  const { grid, sides, solids } = domain;
  const faces = closedFaces(domain);
  const keyOf = (cell: number, axis: number, towards: number): number => 6 * cell + 2 * axis + Number(towards > 0);
  const numbers = new Map(faces.map(({ cell, axis, upper }, face) => [keyOf(cell, axis, upper), face]));
  const { labelOf } = flatModesOf(domain);
  // An inflow may bring more than the case says only if an outflow can take that away.
  const isOpen = ({ opening }: Side, cell: number): boolean =>
    opening !== undefined && (opening.kind === 'outflow' || labelOf(cell) < 0);
  return faces.map(({ cell, axis: normal, upper }, face) => {
    const inwards = 2 * upper - 1;
    const across = [...sides.keys()].filter((axis) => axis !== normal && grid.cells[axis] > 1);
    return across.flatMap((axis) =>
      [-1, 1].flatMap((towards): Edge[] => {
        // The surface turns towards the fluid, goes straight on, or turns away. Or it ends at a side.
        const beside = fluidBeside(domain, cell, axis, towards);
        const beyond = beside === undefined ? undefined : fluidBeside(domain, beside, normal, inwards);
        const atSide = isOpen(sides[axis][Number(towards > 0)], cell) ? face : undefined;
        const [place, partner] =
          beside === undefined
            ? [[0, 0, 0], numbers.get(keyOf(cell, axis, towards)) ?? atSide]
            : beyond === undefined
              ? [unitAlong(axis, towards), numbers.get(keyOf(beside, normal, inwards))]
              : [unitAlong(axis, towards).with(normal, inwards), numbers.get(keyOf(beyond, axis, -towards))];
        if (partner === undefined) return [];
        const toSurface = unitAlong(faces[partner].axis, (2 * faces[partner].upper - 1) * solids!.gaps[partner]);
        return [{ axis, towards, partner, partnerPoint: plus(place, toSurface) }];
      }),
    );
  });
}

/**
 * A real flow leaves a sharp edge, such as the trailing edge of a wing, and does not follow the surface round it. So where
 * the surface turns by an angle between these two, in degrees, the links fade out and the staircase is left as it is.
 */
const SHARP_TURN = [25, 45];

/** From 1 on a smooth surface to 0 at a sharp edge. `chords` lead to the neighbouring points of the surface. */
function smoothnessOf([behind, ahead]: Vector[]): number {
  if (!ahead || Math.min(Math.hypot(...behind), Math.hypot(...ahead)) < 0.01) return 1;
  const cosine = -inner(normalised(behind), normalised(ahead));
  const turn = (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return Math.min(1, Math.max(0, (SHARP_TURN[1] - turn) / (SHARP_TURN[1] - SHARP_TURN[0])));
}

/** It works in cells, as if they were cubes. */
function findSurface(domain: Model): Surface {
  const [faces, edges, widths] = [closedFaces(domain), edgesOf(domain), spacing(domain.grid)];
  const points = faces.map(({ axis, upper }, face) => unitAlong(axis, (2 * upper - 1) * domain.solids!.gaps[face]));
  // Into the body, from the chords between the neighbouring points of the surface.
  const normals = faces.map(({ axis, upper }, face) => {
    const [first, second] = [(axis + 1) % 3, (axis + 2) % 3].map((along) =>
      edges[face]
        .filter((edge) => edge.axis === along)
        .reduce(
          (chord, { towards, partnerPoint }) => plus(chord, plus(partnerPoint, points[face], -1), towards),
          unitAlong(along, 1e-4),
        ),
    );
    return normalised(cross(first, second)).map((value) => (2 * upper - 1) * value);
  });

  const smoothness = faces.map(({ body }, face) => {
    // A coast is known only by its cells.
    if (body === domain.bodies.length) return 0;
    const chordsAlong = (axis: number): Vector[] =>
      edges[face].filter((edge) => edge.axis === axis).map(({ partnerPoint }) => plus(partnerPoint, points[face], -1));
    return Math.min(...widths.map((_, axis) => smoothnessOf(chordsAlong(axis))));
  });

  const links = faces.flatMap(({ axis: own, upper }, from) =>
    edges[from].flatMap(({ axis, towards, partner: to, partnerPoint }) => {
      if (to < from) return [];
      const [inwards, onwards, sum] = [
        unitAlong(own, 2 * upper - 1),
        unitAlong(axis, towards),
        plus(normals[from], normals[to]),
      ];
      const normal = normalised(sum);
      const depth =
        (Math.min(smoothness[from], smoothness[to]) *
          inner(normal, plus(plus(points[from], partnerPoint), plus(inwards, onwards), -1))) /
        2;
      const weights = plus(
        onwards.map((value) => value * inner(normal, inwards)),
        inwards,
        -inner(normal, onwards),
      );
      return depth === 0 ? [] : [{ from, to, weights: widths.map((width, i) => (depth * weights[i]) / width) }];
    }),
  );
  const trueNormal = ({ axis, upper }: ClosedFace, face: number): Vector => {
    const own = unitAlong(axis, 2 * upper - 1);
    const blend = plus(own, plus(normals[face], own, -1), smoothness[face]);
    return normalised(widths.map((width, i) => blend[i] / width));
  };
  return { links, normals: faces.map(trueNormal) };
}

/** Whether fluid moves along the surfaces of the bodies: all of them without viscosity, and else those that slide. */
export function hasSurfaceFlow({ bodies, solids, sources }: Model): boolean {
  return bodies.length > 0 && (solids?.sliding !== undefined || !sources.some(({ kind }) => kind === 'viscosity'));
}

/** Undefined if no fluid moves along it. */
export function surfaceOf(model: Model): Surface | undefined {
  return model.solids && hasSurfaceFlow(model) ? findSurface(model) : undefined;
}

/** The flux through a link of a surface that slides. */
export function slidingFlux(model: Model, { from, to, weights }: SurfaceLink): number {
  const { gas, rest, solids } = model;
  const rho = rest ? Math.min(...[from, to].map((face) => rest[closedFaces(model)[face].cell])) : gas.referenceDensity;
  return weights.reduce(
    (sum, weight, axis) => sum + (weight * rho * (solids!.sliding![axis][from] + solids!.sliding![axis][to])) / 2,
    0,
  );
}
