import { group } from 'd3-array';
import { closedFaces, type ClosedFace } from '../model/domain';
import { spacing, threeAxes } from '../model/grid';
import { slidingFlux, surfaceOf } from '../model/surface-links';
import type { Problem } from '../scheme/problem';

const SURFACE_VALUE_COUNT = 5;
const LINK_VALUE_COUNT = 6;

/** The records of shaders/geometry/layout.wgsl for the cells beside bodies, and their links. They are to lie at word `first`. */
export function surfaceRecords(problem: Problem, first: number): { words: Uint32Array; starts: Map<number, number> } {
  const { grid, solids } = problem;
  const [faces, widths] = [closedFaces(problem), spacing(grid)];
  const linkSpan = 2 * widths.length * SURFACE_VALUE_COUNT;
  const cells = [...new Set(faces.map(({ cell }) => cell))];
  const places = new Map(cells.map((cell, i) => [cell, i * (linkSpan + 2)]));
  const surface = surfaceOf(problem);
  const links = (surface?.links ?? []).flatMap((link) => {
    const back = { from: link.to, to: link.from, weights: link.weights.map((weight) => -weight) };
    return link.from === link.to ? [link] : [link, back];
  });
  const words = new Uint32Array(cells.length * (linkSpan + 2) + links.length * LINK_VALUE_COUNT);
  const floats = new Float32Array(words.buffer);
  const recordOf = ({ cell, axis, upper }: ClosedFace): number =>
    places.get(cell)! + SURFACE_VALUE_COUNT * (2 * axis + upper);

  faces.forEach((face, i) =>
    floats.set(
      [
        ...threeAxes(solids!.sliding?.map((component) => component[i]) ?? surface?.normals[i] ?? [], 0),
        solids!.gaps[i],
      ],
      recordOf(face),
    ),
  );
  let at = cells.length * (linkSpan + 2);
  for (const [cell, own] of group(links, ({ from }) => faces[from].cell)) {
    words.set([first + at, first + at + own.length * LINK_VALUE_COUNT], places.get(cell)! + linkSpan);
    for (const link of own) {
      // A kernel finds the fluxes of a surface without friction for each step. Those of a sliding one never change.
      const [face, flux] = [faces[link.from], solids!.sliding ? slidingFlux(problem, link) : 0];
      words.set([faces[link.to].cell, 2 * face.axis + face.upper], at);
      floats.set([flux, ...link.weights], at + 2);
      floats[recordOf(face) + SURFACE_VALUE_COUNT - 1] += (face.upper ? flux : -flux) * widths[face.axis];
      at += LINK_VALUE_COUNT;
    }
  }
  return { words, starts: new Map([...places].map(([cell, place]) => [cell, first + place])) };
}
