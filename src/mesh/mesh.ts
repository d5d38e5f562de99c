import { memoisedWeakly } from '../common/memoised';
import { indicesOf, layoutOf, padded, type Indices, type Layout } from '../model/layout';
import { viscosityOf, type Model } from '../model/model';
import { placedSides, restOnSide, type PlacedSide } from '../model/openings';
import type { Side } from '../model/sides';
import { APERTURE_UNIT } from './cut-cells';
import { ghostFaces, type GhostFace } from './extension';
import { linkBetween } from './links';
import { sealedRegions } from './regions';

/** The code of a face has its aperture in the lowest 16 bits, then six counts of two bits (see `reachOf`), and these marks. */
export const FACE_MARKS = {
  /** The momentum equation gives its velocity. It does not on a closed face, a wall or an inflow. */
  SOLVED: 1 << 28,
  /** Fluid can pass it. */
  PASSABLE: 1 << 29,
  /** The faces round it do not make up whole cells, as a body cuts or closes some. */
  IRREGULAR: 1 << 30,
  /** It may have a friction, or a narrower neighbour. Kernels need look for those only here. */
  DRAGGED: 1 << 31,
};

export const apertureOf = (code: number): number => (code & 0xffff) * APERTURE_UNIT;

/** How many faces in a row a stencil may read from this one along an axis, downwards or upwards: at most 3. */
export const reachOf = (code: number, along: number, upwards: number): number =>
  (code >> (16 + 4 * along + 2 * upwards)) & 3;

/** A side that is not periodic, with the indices that belong to each of its faces. */
export interface MeshSide extends PlacedSide {
  side: Side;
  faces: number[];
  inner: number[];
  ghosts: number[];
}

/** All that the staggered scheme knows of where the fluid is. Its arrays are in the `layout`; those of faces come one an axis. */
export interface Mesh extends Indices {
  layout: Layout;
  /** The share of each cell that is fluid, and its density at rest. A ghost cell has no fluid, and the density on its side. */
  fraction: Float64Array;
  rest: Float64Array;
  codes: Int32Array[];
  /** The rate at which a no-slip surface draws each face's velocity to `sliding`. A closed face has that velocity itself. */
  friction: Float64Array[];
  sliding: Float64Array[];
  sides: MeshSide[];
  ghostFaces: GhostFace[];
  /** The cells of each region whose mass cannot change. */
  sealed: Int32Array[];
}

function meshSides(model: Model, layout: Layout): MeshSide[] {
  const { indexOf, below, above } = indicesOf(layout);
  return placedSides(model, ({ wraps }) => !wraps).map((placed) => {
    const inner = placed.cells.map((cell) => indexOf[cell]);
    const ghosts = inner.map((index) => (placed.upper ? above : below)[placed.axis][index]);
    return {
      ...placed,
      side: model.sides[placed.axis][placed.upper],
      inner,
      ghosts,
      faces: placed.upper ? ghosts : inner,
    };
  });
}

/** `standIns` marks the closed faces that have a velocity for the stencils to read. */
function codesAlong(
  mesh: Omit<Mesh, 'codes'>,
  apertures: Float32Array[],
  axis: number,
  allStandIns: Uint8Array[],
): Int32Array {
  const [{ layout, cellOf, below, above }, own, standIns] = [mesh, apertures[axis], allStandIns[axis]];
  const { SOLVED, PASSABLE, IRREGULAR, DRAGGED } = FACE_MARKS;
  const codes = new Int32Array(layout.count);
  for (let face = 0; face < codes.length; face++)
    if (own[face] > 0) codes[face] = (own[face] / APERTURE_UNIT) | SOLVED | PASSABLE;
  for (const { axis: normal, upper, side, faces, inner } of mesh.sides) {
    const kind = side.opening?.kind;
    if (normal === axis)
      for (const face of faces) codes[face] &= kind === 'outflow' ? ~0 : kind ? ~SOLVED : ~(SOLVED | PASSABLE);
    // A face along a side has an image in the ghost cells, which is as wide.
    else
      for (const face of inner.flatMap((index) => [index, above[axis][index]]))
        codes[(upper ? above : below)[normal][face]] = codes[face] & 0xffff;
  }

  const isInside = (face: number): boolean => cellOf[face] >= 0 || cellOf[below[axis][face]] >= 0;
  layout.cells.forEach((_, along) => {
    const linked = new Uint8Array(codes.length);
    for (let lower = 0; lower < linked.length; lower++) {
      const upper = above[along][lower];
      if (!(own[lower] > 0 || own[upper] > 0)) continue;
      if (along === axis) linked[lower] = Number(cellOf[lower] >= 0);
      else if (own[lower] > 0 && own[upper] > 0)
        linked[lower] = Number(linkBetween({ layout, apertures }, axis, along, lower) > 0);
      else linked[lower] = standIns[lower] | standIns[upper] | Number(!isInside(lower) || !isInside(upper));
    }
    for (let face = 0; face < codes.length; face++) {
      if (!(codes[face] & SOLVED)) continue;
      for (let upwards = 0; upwards < 2; upwards++) {
        const next = (upwards ? above : below)[along];
        let [reach, at] = [0, face];
        for (; reach < 3 && own[at] > 0 && linked[upwards ? at : next[at]]; reach++) at = next[at];
        const isNarrowed = reach > 0 && apertureOf(codes[next[face]]) < own[face];
        codes[face] |=
          (reach << (16 + 4 * along + 2 * upwards)) |
          (isNarrowed || mesh.friction[axis][face] || cellOf[face] < 0 || cellOf[below[axis][face]] < 0 ? DRAGGED : 0);
      }
    }
  });

  const isIrregular = (along: number, face: number): boolean =>
    apertures[along][face] % 1 > 0 || allStandIns[along][face] > 0;
  for (const index of mesh.indexOf) {
    for (let along = 0; along < apertures.length; along++) {
      if (!isIrregular(along, index) && !isIrregular(along, above[along][index])) continue;
      for (const face of [index, above[axis][index]]) codes[face] |= IRREGULAR;
    }
  }
  return codes;
}

/** In a domain without bodies, every face of every cell is open. */
function wholeApertures(layout: Layout): Float32Array[] {
  const { indexOf, above } = indicesOf(layout);
  return above.map((next) => {
    const apertures = new Float32Array(layout.count);
    for (const index of indexOf) apertures[index] = apertures[next[index]] = 1;
    return apertures;
  });
}

export const meshOf = memoisedWeakly((model: Model): Mesh => {
  const { solids, gas } = model;
  const layout = solids?.layout ?? layoutOf(model);
  const [indices, sides, viscosity] = [indicesOf(layout), meshSides(model, layout), viscosityOf(model)];
  const everywhere = (value: number): Float64Array => new Float64Array(indices.indexOf.length).fill(value);
  const rest = padded(layout, model.rest ?? everywhere(gas.referenceDensity), gas.referenceDensity);
  for (const side of sides) restOnSide(model, side)?.forEach((density, i) => (rest[side.ghosts[i]] = density));

  const [friction, sliding] = [0, 1].map(() => layout.cells.map(() => new Float64Array(layout.count)));
  const standIns = layout.cells.map(() => new Uint8Array(layout.count));
  const ghosts = solids && viscosity === 0 ? ghostFaces(solids, model.bodies.length) : [];
  for (const { axis, face } of ghosts) standIns[axis][face] = 1;
  for (const [wall, number] of solids && viscosity > 0 ? solids.walls.faces.entries() : []) {
    const [axis, face] = [Math.floor(number / layout.count), number % layout.count];
    friction[axis][face] = viscosity * solids!.walls.friction[wall];
    sliding[axis][face] = solids!.walls.sliding[wall];
    standIns[axis][face] = Number(solids!.apertures[axis][face] === 0);
  }
  const mesh = {
    ...{ ...indices, layout, rest, friction, sliding, sides },
    fraction: padded(layout, solids?.fraction ?? everywhere(1)),
    ghostFaces: ghosts,
    sealed: sealedRegions(model).map((cells) => cells.map((cell) => indices.indexOf[cell])),
  };
  const apertures = solids?.apertures ?? wholeApertures(layout);
  return { ...mesh, codes: layout.cells.map((_, axis) => codesAlong(mesh, apertures, axis, standIns)) };
});
