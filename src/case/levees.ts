import { crossingsOf } from '../mesh/sections';
import type { Domain } from '../model/domain';
import { coordinates, stride } from '../model/grid';
import { indicesOf, layoutOf } from '../model/layout';
import type { Water } from '../model/terrain';
import { lineInCells } from './lines';
import { refuseIf } from './refusals';
import type { LoadedCase } from './schema';

/** The crests of the terrain, raised on the faces that the levees of a case pass. */
export function crestsOf({ levees = {}, terrain }: LoadedCase, domain: Domain, bed: Float64Array): Water['crests'] {
  if (Object.keys(levees).length === 0) return terrain?.crests;
  const { grid } = domain;
  const layout = layoutOf(domain);
  const crests = grid.cells.map((_, axis) => terrain?.crests?.[axis].slice() ?? bed.map(() => NaN));
  for (const [name, { along, height, crest }] of Object.entries(levees)) {
    const place = `levees.${name}`;
    refuseIf((height === undefined) === (crest === undefined), `${place} needs either a height or a crest`);
    let standsOut = false;
    for (const { axis, face } of crossingsOf(layout, { name, points: lineInCells(grid, `${place}.along`, along) })) {
      const cell = indicesOf(layout).cellOf[face];
      if (cell < 0 || coordinates(grid, cell)[axis] === 0) continue;
      const ground = Math.max(bed[cell], bed[cell - stride(grid, axis)]);
      const top = crest ?? ground + height!;
      standsOut ||= top > ground;
      if (top > ground && !(crests[axis][cell] > top)) crests[axis][cell] = top;
    }
    refuseIf(
      !standsOut,
      crest === undefined
        ? `${place} lies on a side of the grid, and parts no two cells`
        : `${place}.crest is ${crest}, which is nowhere above the ground. For a height above it, give height`,
    );
  }
  return crests;
}
