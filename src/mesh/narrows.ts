import { max, min } from 'd3-array';
import { cellSizes, stretches, stride } from '../model/grid';
import { indicesOf } from '../model/layout';
import type { Model } from '../model/model';

/** How many times faster than at its widest a stream from an inflow must be where bodies or terrain leave it the least room. */
export function narrowing({ grid, sides, solids, rest, water }: Model): number {
  const ratios = sides.map((pair, axis) => {
    if (!pair.some(({ opening }) => opening?.kind === 'inflow') || !(solids || rest) || water?.lift) return 1;
    const sections = new Float64Array(grid.cells[axis]);
    const step = stride(grid, axis);
    const indexOf = solids && indicesOf(solids.layout).indexOf;
    for (let cell = 0; cell < (solids?.fraction ?? rest!).length; cell++)
      sections[Math.floor(cell / step) % sections.length] +=
        (solids?.apertures[axis][indexOf![cell]] ?? 1) * (rest?.[cell] ?? 1) * (cellSizes(grid)?.[cell] ?? 1);
    const open = stretches(grid, axis)
      .map((own, i) => sections[i] / own)
      .filter((section) => section > 0);
    return max(open)! / min(open)!;
  });
  return max(ratios)!;
}
