import { memoisedWeakly } from '../common/memoised';
import { indicesOf, layoutOf, padded, type Indices, type Layout } from '../model/layout';
import { viscosityOf, type Model } from '../model/model';
import { placedSides, restOnSide, type PlacedSide } from '../model/openings';
import type { Side } from '../model/sides';
import { gravityIn } from '../model/wetting';
import { bodyFacesOf, type BodyFace } from './body-faces';
import { APERTURE_UNIT } from './cut-cells';
import { APERTURE_BITS, apertureOf, FACE_MARKS, reachOf } from './face-codes';
import { linkBetween } from './links';
import { ledgesOf } from './ledges';
import { metricOf, type Metric } from './metric';
import { sealedRegions } from './regions';

export { apertureOf, FACE_MARKS, reachOf };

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
  metric: Metric;
  /** The share of each cell that is fluid, and its density at rest. A ghost cell has no fluid, and the density on its side. */
  fraction: Float64Array;
  rest: Float64Array;
  /** Those of `Wetting`, or 0. The lift is in the units of ψ. */
  lift: Float64Array;
  crests: Float64Array[];
  /** Of water: see `ledgesOf`. */
  ledges: Float64Array[];
  codes: Int32Array[];
  /** The rate at which a no-slip surface draws each face's velocity to `sliding`. A closed face has that velocity itself. */
  friction: Float64Array[];
  sliding: Float64Array[];
  sides: MeshSide[];
  bodyFaces: BodyFace[];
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
  mesh: Omit<Mesh, 'codes' | 'bodyFaces'>,
  apertures: Float32Array[],
  axis: number,
  allStandIns: Uint8Array[],
): Int32Array {
  const { layout, cellOf, below, above } = mesh;
  const own = apertures[axis];
  const standIns = allStandIns[axis];
  const { SOLVED, PASSABLE, IRREGULAR, DRAGGED } = FACE_MARKS;
  const codes = new Int32Array(layout.count);
  for (let face = 0; face < codes.length; face++)
    if (own[face] > 0) codes[face] = (own[face] / APERTURE_UNIT) | SOLVED | PASSABLE;
  for (const { axis: normal, upper, side, faces, inner } of mesh.sides) {
    const kind = side.opening?.kind;
    const [first, last] = side.opening?.span ?? [0, faces.length];
    if (normal === axis)
      faces.forEach((face, i) => {
        const isOpen = kind && i >= first && i <= last;
        codes[face] &= !isOpen ? ~(SOLVED | PASSABLE) : kind === 'outflow' ? ~0 : ~SOLVED;
      });
    // A face along a side has an image in the ghost cells, which is as wide.
    else
      for (const face of inner.flatMap((index) => [index, above[axis][index]]))
        codes[(upper ? above : below)[normal][face]] = codes[face] & APERTURE_BITS;
  }

  const isInside = (face: number): boolean => cellOf[face] >= 0 || cellOf[below[axis][face]] >= 0;
  // A face has no image where a body that it slips along meets the side.
  const isClosed = (along: number, face: number): boolean =>
    apertures[along][face] === 0 && !allStandIns[along][face] && (cellOf[face] >= 0 || cellOf[below[along][face]] >= 0);
  // Nor may it read past a corner of such a body, as where a circle touches a line of the grid: that would shed vorticity.
  const isClear = (along: number, upper: number): boolean =>
    !isClosed(along, upper) && !isClosed(along, below[axis][upper]);
  // Where a slip wall closes one face of a cell and cuts the other, the fluid runs along it, and is not at rest.
  const isSlanted = (...faces: number[]): boolean =>
    faces.some((face) => isClosed(axis, face)) && faces.every((face) => own[face] < 1);
  layout.cells.forEach((_, along) => {
    const linked = new Uint8Array(codes.length);
    for (let lower = 0; lower < linked.length; lower++) {
      const upper = above[along][lower];
      if (!(own[lower] > 0 || own[upper] > 0)) continue;
      if (along === axis) linked[lower] = Number(cellOf[lower] >= 0 && !isSlanted(lower, upper));
      else if (own[lower] > 0 && own[upper] > 0)
        linked[lower] = Number(linkBetween({ layout, apertures }, axis, along, lower) > 0 && isClear(along, upper));
      else if (isInside(lower) && isInside(upper)) linked[lower] = standIns[lower] | standIns[upper];
      else linked[lower] = Number(isClear(along, upper));
    }
    for (let face = 0; face < codes.length; face++) {
      if (!(codes[face] & SOLVED)) continue;
      for (let upwards = 0; upwards < 2; upwards++) {
        const next = (upwards ? above : below)[along];
        let reach = 0;
        let at = face;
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
  const { solids, gas, wetting } = model;
  const layout = solids?.layout ?? layoutOf(model);
  const indices = indicesOf(layout);
  const sides = meshSides(model, layout);
  const viscosity = viscosityOf(model);
  const everywhere = (value: number): Float64Array => new Float64Array(indices.indexOf.length).fill(value);
  const rest = padded(layout, model.rest ?? everywhere(gas.referenceDensity), gas.referenceDensity);
  for (const side of sides) restOnSide(model, side)?.forEach((density, i) => (rest[side.ghosts[i]] = density));
  const lift = padded(layout, wetting?.lift ?? everywhere(0));
  for (const { side, ghosts } of sides) side.opening?.ground?.lift.forEach((height, i) => (lift[ghosts[i]] = height));
  const fraction = padded(layout, solids?.fraction ?? everywhere(1));
  const crests = layout.cells.map((_, axis) => padded(layout, wetting?.crests?.[axis] ?? everywhere(0)));

  const [friction, sliding] = [0, 1].map(() => layout.cells.map(() => new Float64Array(layout.count)));
  const standIns = layout.cells.map(() => new Uint8Array(layout.count));
  solids?.walls.faces.forEach((number, wall) => {
    const axis = Math.floor(number / layout.count);
    const face = number % layout.count;
    friction[axis][face] = viscosity * solids.walls.friction[wall];
    sliding[axis][face] = solids.walls.sliding[wall];
    // Advection sees fluid at rest in a sharp edge too, and so sheds vorticity there.
    standIns[axis][face] = viscosity > 0 ? Number(solids.apertures[axis][face] === 0) : solids.walls.sharp[wall];
  });
  const mesh = {
    ...{ ...indices, layout, rest, crests, friction, sliding, sides },
    lift: wetting ? lift.map((height) => gravityIn(gas) * height) : lift,
    metric: metricOf(model),
    fraction,
    ledges: wetting
      ? ledgesOf(
          layout,
          lift.map((height, i) => height - rest[i]),
          fraction,
        )
      : [],
    sealed: sealedRegions(model).map((cells) => cells.map((cell) => indices.indexOf[cell])),
  };
  const apertures = solids?.apertures ?? wholeApertures(layout);
  const codes = layout.cells.map((_, axis) => codesAlong(mesh, apertures, axis, standIns));
  return { ...mesh, codes, bodyFaces: solids ? bodyFacesOf(model, solids, codes) : [] };
});
