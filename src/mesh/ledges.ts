import { indicesOf, type Layout } from '../model/layout';

/** A step counts as far as it is over so many times the one that goes on above it. So a smooth slope has none. */
const STEEPENING = 2;

/**
 * For each axis, the height of the ledge at each face: a step in the `bed` at whose top the ground levels out or falls again, as
 * at the edge of an embankment. It is positive if the upper cell is the higher. `fraction` is 0 beyond the fluid.
 */
export function ledgesOf(layout: Layout, bed: Float64Array, fraction: Float64Array): Float64Array[] {
  const { below, above } = indicesOf(layout);
  return layout.cells.map((_, axis) =>
    bed.map((own, face) => {
      const lower = below[axis][face];
      const [high, beyond] = own > bed[lower] ? [face, above[axis][face]] : [lower, below[axis][lower]];
      if (!(fraction[lower] && fraction[face] && fraction[beyond])) return 0;
      const height = Math.abs(own - bed[lower]) - STEEPENING * Math.max(0, bed[beyond] - bed[high]);
      return Math.sign(own - bed[lower]) * Math.max(0, height);
    }),
  );
}
