import { bisectRight } from 'd3-array';

/** How many cells a place lies above the first of their rising `edges`. Beyond the ends the last cell's width goes on. */
export function cellsAmong(edges: ArrayLike<number>, place: number): number {
  const i = bisectRight(edges, place, 1, edges.length - 1) - 1;
  return i + (place - edges[i]) / (edges[i + 1] - edges[i]);
}
