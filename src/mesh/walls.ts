import { sum } from 'd3-array';
import type { Walls } from '../model/domain';
import type { Grid } from '../model/grid';
import { indicesOf } from '../model/layout';
import { cellWidths } from './cell-widths';
import type { Cutting } from './cut-cells';
import { linkBetween } from './links';

/** The surface as a plane, in the grid's units: its unit normal into the fluid, and how far a face's centre is above it. */
interface Plane {
  normal: number[];
  height: number;
}

/** However a plane lies, the open part of a face is at least this share of its own width from it. */
const LEAST_CLEARANCE = 0.05;

const dot = (a: number[], b: number[]): number => sum(a, (part, axis) => part * b[axis]);

class WallFinder {
  private readonly indices: ReturnType<typeof indicesOf>;

  constructor(
    private readonly grid: Grid,
    private readonly cutting: Cutting,
  ) {
    this.indices = indicesOf(cutting.layout);
  }

  /** The cells above and below a face; −1 beyond a side. */
  cellsOf(axis: number, face: number): number[] {
    return [this.indices.cellOf[face], this.indices.cellOf[this.indices.below[axis][face]]];
  }

  /** Of the box round a face, which reaches from the centre below it to that above. */
  private widthsAt(axis: number, face: number): number[] {
    const inside = this.cellsOf(axis, face).filter((cell) => cell >= 0);
    const [first, second = first] = inside.map((cell) => cellWidths(this.grid, cell));
    return first.map((width, each) => (width + second[each]) / 2);
  }

  /** The mean of the facets in a face's two cells, as seen from a point that is `shift` away from its centre. */
  planeAt(axis: number, face: number, shift = this.grid.cells.map(() => 0)): Plane | undefined {
    const area = shift.map(() => 0);
    let moment = 0;
    this.cellsOf(axis, face).forEach((cell, side) => {
      const facet = this.cutting.fraction[cell] > 0 ? this.cutting.cut.get(cell)?.facet : undefined;
      if (!facet) return;
      const widths = cellWidths(this.grid, cell);
      facet.area.forEach((share, each) => {
        const part = share * widths[axis];
        area[each] += part / widths[each];
        moment += part * (shift[each] / widths[each] + (each === axis ? side - 0.5 : 0) - facet.point[each]);
      });
    });
    const size = Math.hypot(...area);
    return size > 0 ? { normal: area.map((part) => part / size), height: moment / size } : undefined;
  }

  /** Of the face's open part, from its centre. */
  private centroidOf(axis: number, face: number): number[] {
    const [upper, lower] = this.cellsOf(axis, face).map((cell, side) => this.cutting.cut.get(cell)?.faces[axis][side]);
    const isCut = this.cutting.apertures[axis][face] % 1 > 0;
    return this.widthsAt(axis, face).map((width, each) =>
      isCut ? width * ((upper ?? lower)?.centroid[each] ?? 0) : 0,
    );
  }

  /**
   * Viscosity joins two faces by a link as wide as the narrower of them. This is the friction that makes up for the rest, so
   * that the viscous term is exact for a velocity that grows with the distance from a plane wall.
   */
  frictionAt(axis: number, face: number): number {
    const { cutting } = this;
    const { cellOf, below, above } = this.indices;
    const widths = this.widthsAt(axis, face);
    const aperture = cutting.apertures[axis][face];
    const own = this.centroidOf(axis, face);
    const ownPlane = this.planeAt(axis, face);
    const ofLink = (along: number, towards: number): number => {
      const other = (towards > 0 ? above : below)[along][face];
      const width = widths[along];
      const isBeyondSide =
        along === axis ? cellOf[towards > 0 ? face : other] < 0 : Math.max(...this.cellsOf(axis, other)) < 0;
      if (isBeyondSide || other === face) return 0;
      const link = linkBetween(cutting, axis, along, towards > 0 ? face : other);
      const distance =
        along === axis
          ? cellWidths(this.grid, cellOf[towards > 0 ? face : other])[along]
          : (width + this.widthsAt(axis, other)[along]) / 2;
      const step = widths.map((_, each) => (each === along ? towards * distance : 0));
      const plane =
        ownPlane ??
        this.planeAt(
          axis,
          other,
          step.map((part) => -part),
        );
      // A wall that is known only by its closed faces lies in them.
      if (!plane || (link === 0 && dot(plane.normal, step) >= 0))
        return (aperture - link) / (width * (along === axis ? distance : width / 2));
      const clearance = Math.max(plane.height + dot(plane.normal, own), LEAST_CLEARANCE * aperture * width);
      const rise = dot(
        plane.normal,
        this.centroidOf(axis, other).map((part, each) => step[each] + part - own[each]),
      );
      return (link * rise - aperture * dot(plane.normal, step)) / (clearance * width * distance);
    };
    return (
      aperture &&
      Math.max(
        0,
        sum(widths, (_, along) => ofLink(along, -1) + ofLink(along, 1)),
      ) / aperture
    );
  }

  /** Each cell shares out what its faces along the axis leave of its fluid, by how much of them is closed. */
  restingAt(axis: number, face: number): number {
    const { apertures, fraction, cut } = this.cutting;
    const { indexOf, above } = this.indices;
    return sum(this.cellsOf(axis, face), (cell) => {
      if (!(fraction[cell] > 0) || apertures[axis][face] === 1) return 0;
      const open = apertures[axis][indexOf[cell]] + apertures[axis][above[axis][indexOf[cell]]];
      return (((cut.get(cell)?.volume ?? 1) - open / 2) * (1 - apertures[axis][face])) / (2 - open);
    });
  }

  /** The one that closes a face or, if it is whole, one of its neighbours. From 1; or 0 if there is none. */
  bodyAt(axis: number, face: number): number {
    const { owner, cut } = this.cutting;
    const { below, above } = this.indices;
    const around = [face, ...[...below, ...above].map((next) => next[face])].map((each) => this.cellsOf(axis, each));
    const bodiesIn = (cells: number[]): number[] =>
      [...cells.map((cell) => owner[cell]), ...cells.map((cell) => cut.get(cell)?.body)] as number[];
    return around.flatMap(bodiesIn).find(Boolean) ?? 0;
  }
}

/** The faces within a cell of one that is not whole, by their numbers in `Walls.faces`. Those between closed cells far from fluid are left out. */
function facesNearWalls({ layout, apertures, fraction }: Cutting): number[] {
  const { cellOf, below, above } = indicesOf(layout);
  const near = new Set<number>();
  apertures.forEach((own, axis) =>
    own.forEach((aperture, face) => {
      if (aperture === 1 || !(fraction[cellOf[face]] > 0 || fraction[cellOf[below[axis][face]]] > 0)) return;
      for (const cell of [face, below[axis][face]]) {
        above.forEach((next, each) => near.add(each * layout.count + cell).add(each * layout.count + next[cell]));
      }
      for (const next of [...below, ...above]) near.add(axis * layout.count + next[face]);
    }),
  );
  return [...near].sort((a, b) => a - b);
}

/** The walls of bodies that do not slide. */
export function findWalls(grid: Grid, cutting: Cutting, atEdges?: Map<number, number>): Walls {
  const finder = new WallFinder(grid, cutting);
  const { count } = cutting.layout;
  const found = facesNearWalls(cutting).flatMap((number) => {
    const axis = Math.floor(number / count);
    const face = number % count;
    if (Math.max(...finder.cellsOf(axis, face)) < 0) return [];
    const friction = finder.frictionAt(axis, face);
    const body = friction > 0 || cutting.apertures[axis][face] < 1 ? finder.bodyAt(axis, face) - 1 : -1;
    return body < 0 ? [] : [{ number, axis, face, friction, body }];
  });
  return {
    faces: Int32Array.from(found, ({ number }) => number),
    bodies: Uint8Array.from(found, ({ body }) => body),
    friction: Float32Array.from(found, ({ friction }) => friction),
    sliding: new Float32Array(found.length),
    sharp: Float32Array.from(found, ({ number }) => atEdges?.get(number) ?? 0),
    resting: Float32Array.from(found, ({ axis, face }) => finder.restingAt(axis, face)),
  };
}
