import { AXIS_NAMES, centres, type Grid } from '../model/grid';
import { bytesOf, edgeArrays, RESULT_VERSION, type NamedArray } from './npz';

type Entry = [path: string, contents: Uint8Array | string];

/**
 * The files that add frame number `frame` to a Zarr (format 2) store for xarray: its chunks first, and last the
 * metadata that makes them count. A frame of a field is one uncompressed chunk.
 */
export function zarrEntries(
  grid: Grid,
  frame: number,
  time: number,
  arrays: NamedArray[],
  attributes: object,
): Entry[] {
  const axes = AXIS_NAMES.slice(0, grid.cells.length);
  const chunks: Entry[] = [];
  const metadata: Record<string, object> = {
    '.zgroup': { zarr_format: 2 },
    '.zattrs': { formatVersion: RESULT_VERSION, ...attributes },
  };
  const declare = (name: string, dimensions: string[], shape: number[], chunkShape: number[]): void => {
    metadata[`${name}/.zarray`] = {
      zarr_format: 2,
      shape,
      chunks: chunkShape,
      dtype: '<f8',
      order: 'C',
      compressor: null,
      filters: null,
      fill_value: null,
    };
    metadata[`${name}/.zattrs`] = { _ARRAY_DIMENSIONS: dimensions };
  };

  axes.forEach((name, axis) => {
    declare(name, [name], [grid.cells[axis]], [grid.cells[axis]]);
    if (frame === 0) chunks.push([`${name}/0`, bytesOf(centres(grid, axis))]);
  });
  for (const { name, shape, parts } of edgeArrays(grid)) {
    declare(name, [name], shape, shape);
    if (frame === 0) chunks.push([`${name}/0`, bytesOf(parts[0])]);
  }
  declare('time', ['time'], [frame + 1], [1]);
  chunks.push([`time/${frame}`, bytesOf(Float64Array.of(time))]);
  for (const { name, shape, parts } of arrays) {
    const vector = shape.length > axes.length;
    declare(
      name,
      ['time', ...(vector ? ['component'] : []), ...axes.toReversed()],
      [frame + 1, ...shape],
      [1, ...(vector ? shape.with(0, 1) : shape)],
    );
    parts.forEach((part, c) =>
      chunks.push([`${name}/${[frame, ...(vector ? [c] : []), ...axes.map(() => 0)].join('.')}`, bytesOf(part)]),
    );
  }

  const changed = Object.entries(metadata).filter(([path]) => frame === 0 || path.endsWith('.zarray'));
  const described = [...changed, ['.zmetadata', { zarr_consolidated_format: 1, metadata }] as const];
  // Zarr 2 reads its metadata as ASCII.
  const ascii = (value: object): string =>
    JSON.stringify(value).replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return [...chunks, ...described.map(([path, value]): Entry => [path, ascii(value)])];
}
