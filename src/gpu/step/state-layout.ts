import type { Field } from '../../common/field';
import { cellCount, type Grid } from '../../model/grid';
import type { Queue } from '../device/queue';
import { readFields, readPlanes, writeFields, writePlanes } from '../device/transfer';
import type { Tuning } from '../device/tuning';
import type { Generated } from '../device/wgsl';

/** Beyond this, the padding of a vec3f would outgrow the largest buffer that every device allows. */
const MOST_PADDED_CELLS = 2 ** 23;

/**
 * A GPU loads fastest when neighbouring invocations read neighbouring memory, so there each component of a state is a whole field, one
 * after the other. A software adapter loads a vector for little more than one number, so there each cell has its components together.
 */
function isPlanar(grid: Grid, { planar }: Tuning): boolean {
  return planar || (grid.cells.length === 2 && cellCount(grid) > MOST_PADDED_CELLS);
}

/** A vector of three takes the room of four. */
function valuesInCell(grid: Grid, tuning: Tuning): number {
  const components = grid.cells.length + 1;
  return components === 3 && !isPlanar(grid, tuning) ? 4 : components;
}

export function stateBytes(grid: Grid, tuning: Tuning): number {
  return 4 * valuesInCell(grid, tuning) * cellCount(grid);
}

/** What shaders/common/state.wgsl, and those that read and write states, need. */
export function stateShaders(grid: Grid, tuning: Tuning): Generated {
  const [layout, entry] = isPlanar(grid, tuning) ? ['planes', 'f32'] : ['vectors', `vec${grid.cells.length + 1}f`];
  return {
    stateEntry: `alias StateEntry = ${entry};`,
    readState: `// #include state/read-${layout} for BUFFER`,
    writeState: `// #include state/write-${layout} for BUFFER`,
  };
}

/** The `fields` are the components of q, and σ. */
export function writeState({ device, tuning }: Queue, grid: Grid, buffer: GPUBuffer, fields: Field[]): void {
  if (isPlanar(grid, tuning)) writePlanes(device, buffer, fields, cellCount(grid));
  else writeFields(device, buffer, fields, 0, valuesInCell(grid, tuning));
}

export function readState(queue: Queue, grid: Grid, buffer: GPUBuffer): Promise<Float32Array[]> {
  const cells = cellCount(grid);
  const components = grid.cells.length + 1;
  return isPlanar(grid, queue.tuning)
    ? readPlanes(queue, buffer, cells, components)
    : readFields(queue, buffer, cells, components, 0, valuesInCell(grid, queue.tuning));
}
