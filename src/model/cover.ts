/** What the bodies leave of each cell. */
export interface Cover {
  /** 0 if its centre is in the fluid, else the number of the body there, from 1. */
  owner: Uint8Array;
  /** The share of its volume that is fluid. A cell with none is closed. */
  fraction: Float32Array;
}

/** The values of a field in the cells that hold fluid. */
export function inFluid({ solids }: { solids?: Cover }, field: Float64Array): Float64Array {
  if (!solids) return field;
  const kept = new Float64Array(field.length);
  let count = 0;
  for (let cell = 0; cell < field.length; cell++) if (solids.fraction[cell] > 0) kept[count++] = field[cell];
  return kept.subarray(0, count);
}

/** Sets a field in the closed cells, in place. */
export function fillClosed({ solids }: { solids?: Cover }, field: Float64Array, value = 0): Float64Array {
  for (let cell = 0; solids && cell < field.length; cell++) if (solids.fraction[cell] === 0) field[cell] = value;
  return field;
}

/** The same in all cells whose centres are in a body. */
export function fillSolids({ solids }: { solids?: Cover }, field: Float64Array, value = 0): Float64Array {
  for (let cell = 0; solids && cell < field.length; cell++) if (solids.owner[cell]) field[cell] = value;
  return field;
}

/** A formula need not hold in a body. It counts as 0 in a closed cell, and where it is no number at a centre in a body. */
export function isExcused(cover: Cover | undefined, cell: number, value: number): boolean {
  return cover !== undefined && (cover.fraction[cell] === 0 || (cover.owner[cell] > 0 && !Number.isFinite(value)));
}
