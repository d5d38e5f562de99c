import { range } from 'd3-array';
import type { Field } from '../../common/field';
import { reachesOn } from '../../mesh/conveyance';
import { meshOf } from '../../mesh/mesh';
import { crossingsOf } from '../../mesh/sections';
import { placeAlong } from '../../model/layout';
import type { Model } from '../../model/model';
import type { OpenSide } from '../../model/openings';
import { LOADS } from '../../model/records';
import { encodeStructs, structOf, type StructValues } from '../device/struct';
import type { Bindings, Workspace } from '../device/workspace';
import { Segments, spansOf, uploadSpans } from '../step/segments';

/** The lists of faces and cells that some kernels take in place of the grid. Each has so many entries, with their sums. */
export interface List {
  invocations: number;
  bindings: Bindings;
}

/** One invocation adds up so many forces sooner than another dispatch could start. */
const MOST_FORCES_LEFT = 512;

const CELLS_IN_PART = 64;

export function uploadList(
  workspace: Workspace,
  shader: string,
  struct: string,
  entries: StructValues[],
): GPUBuffer | null {
  return entries.length > 0
    ? workspace.upload(struct, encodeStructs(structOf(`staggered/${shader}`, struct), entries))
    : null;
}

/** Those of one body after those of another. Each body has a list of sums for each of the `LOADS`; one that moves has an entry for each of so many `strips`. */
export function listWalls(workspace: Workspace, model: Model, strips: number): List & { sums: Segments } {
  const { layout, friction, sliding, bodyFaces } = meshOf(model);
  const lists = model.bodies.map((_, number) => bodyFaces.filter(({ body }) => body === number));
  const sums = new Segments(
    workspace,
    lists.flatMap(({ length }, i) => LOADS.map(() => (model.movers.some(({ body }) => body === i) ? strips : length))),
    MOST_FORCES_LEFT,
  );
  const entries = lists.flatMap((faces, body) =>
    faces.map(({ axis, face, resting, lever, couple }, i) => ({
      ...{ axis, resting, lever, couple, friction: friction[axis][face], sliding: sliding[axis][face] },
      face: layout.cells.map((_, along) => placeAlong(layout, face, along)),
      slot: sums.lists[body * LOADS.length][0] + i,
      apart: faces.length,
    })),
  );
  return {
    invocations: entries.length,
    sums,
    bindings: { walls: uploadList(workspace, 'forces', 'Wall', entries), partialSums: sums.partial },
  };
}

/** The parts of the sealed regions, which have these `masses`. */
export function listSealed(workspace: Workspace, model: Model, masses: Field): List & { sums: Segments } {
  const { sealed, cellOf } = meshOf(model);
  const spans = spansOf(sealed.map(({ length }) => length));
  const counts = sealed.map(({ length }) => Math.ceil(length / CELLS_IN_PART));
  const parts = spans.flatMap(([first, end], region) =>
    range(counts[region]).map((i) => ({ first: first + i, end, apart: counts[region], region, mass: masses[region] })),
  );
  const sums = new Segments(workspace, counts, 1);
  const cells = new Int32Array(spans.at(-1)?.[1] ?? 1);
  sealed.forEach((own, region) =>
    cells.set(
      own.map((index) => cellOf[index]),
      spans[region][0],
    ),
  );
  return {
    invocations: parts.length,
    sums,
    bindings: {
      parts: uploadList(workspace, 'masses', 'Part', parts),
      sealed: workspace.upload('sealed cells', cells.buffer),
    },
  };
}

/** The faces of a side that shares out a discharge, and its rating curve. */
export function listReaches(workspace: Workspace, model: Model, side: OpenSide): Bindings {
  const { axis, upper, firstFace, cells, opening } = side;
  const { faces, lowest } = reachesOn(model, side, []);
  const rows = opening.rating ?? [];
  const reaches = faces.map(({ aperture, bed }, i) => ({ cell: cells[i], aperture, bed }));
  return {
    side: {
      ...{ axis, inwards: 1 - 2 * upper, firstOpenFace: firstFace, faceCount: cells.length, ratingRows: rows.length },
      givenFace: faces.findIndex(({ aperture }) => aperture > 0),
    },
    reaches: uploadList(workspace, 'discharges', 'Reach', reaches),
    rating: opening.rating
      ? workspace.upload(
          'rating',
          Float32Array.from(rows.flatMap(([height, passed]) => [height - lowest, passed])).buffer,
        )
      : null,
  };
}

export function listCrossings(workspace: Workspace, model: Model): List {
  const { layout } = meshOf(model);
  const lists = (model.wetting?.sections ?? []).map((section) => crossingsOf(layout, section));
  const entries = lists
    .flat()
    .map(({ face, ...own }) => ({ ...own, face: layout.cells.map((_, along) => placeAlong(layout, face, along)) }));
  const spans = lists.length > 0 ? uploadSpans(workspace, spansOf(lists.map(({ length }) => length))) : null;
  return {
    invocations: lists.length,
    bindings: { spans, crossings: uploadList(workspace, 'sections', 'Crossing', entries) },
  };
}

/** The springs and the culverts, with two copies of the culverts' discharges: those of even and of odd steps. */
export function listPoints(workspace: Workspace, { wetting, sources }: Model): List & { flows: GPUBuffer } {
  const { springs = [], culverts = [] } = wetting ?? {};
  const peaks = sources.find(({ kind }) => kind === 'springs')?.strength ?? [];
  const flows = workspace.allocate('culverts', 4 + 8 * culverts.length);
  return {
    invocations: Math.max(springs.length, culverts.length),
    flows,
    bindings: {
      flows,
      springs: uploadList(
        workspace,
        'supplies',
        'Spring',
        springs.map((cell, k) => ({ cell, peak: peaks[k] })),
      ),
      culverts: uploadList(
        workspace,
        'supplies',
        'Culvert',
        culverts.map(({ cells, area, height, length, coefficient }) => ({ cells, area, height, length, coefficient })),
      ),
    },
  };
}
