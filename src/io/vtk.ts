import { range } from 'd3-array';
import { cellCount, edges, isStretched, spacing, threeAxes, type Grid } from '../model/grid';
import { markup } from './html';
import { bytesOf, type NamedArray } from './npz';

const CELLS_PER_PIECE = 2 ** 16;

export function vtkExtension(grid: Grid): string {
  return isStretched(grid) ? 'vtr' : 'vti';
}

/** VTK ImageData, or if stretched a RectilinearGrid, with the arrays as cell data, in pieces. `numbers` become its field data. */
export function* vtkPieces(
  grid: Grid,
  numbers: Record<string, number>,
  arrays: NamedArray[],
): Generator<Uint8Array | string> {
  const cells = cellCount(grid);
  const extent = threeAxes(grid.cells, 0)
    .map((n) => `0 ${n}`)
    .join(' ');
  // ParaView takes only three components for a vector.
  const componentCount = ({ shape }: NamedArray): number => (shape.length > grid.cells.length ? 3 : 1);
  let offset = 0;
  const declarations = arrays.map((array) => {
    const start = offset;
    offset += 8 + 8 * cells * componentCount(array);
    return markup`\n        <DataArray type="Float64" Name="${array.name}" NumberOfComponents="${componentCount(array)}" format="appended" offset="${start}"/>`;
  });
  const edgesAlong = (axis: number): string => (axis < grid.cells.length ? edges(grid, axis).join(' ') : '0');
  const [type, placing, coordinates] = isStretched(grid)
    ? [
        'RectilinearGrid',
        '',
        markup`\n      <Coordinates>${range(3).map((axis) => markup`<DataArray type="Float64" format="ascii">${edgesAlong(axis)}</DataArray>`)}</Coordinates>`,
      ]
    : [
        'ImageData',
        markup` Origin="${threeAxes(grid.lower, 0).join(' ')}" Spacing="${threeAxes(spacing(grid), 1).join(' ')}"`,
        '',
      ];
  yield markup`<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <${type} WholeExtent="${extent}"${placing}>
    <FieldData>${Object.entries(numbers).map(([name, value]) => markup`<DataArray type="Float64" Name="${name}" NumberOfTuples="1" format="ascii">${value}</DataArray>`)}</FieldData>
    <Piece Extent="${extent}">
      <CellData>${declarations}
      </CellData>${coordinates}
    </Piece>
  </${type}>
  <AppendedData encoding="raw">
_`.text;

  for (const array of arrays) {
    const components = componentCount(array);
    yield new Uint8Array(BigUint64Array.of(BigInt(8 * cells * components)).buffer);
    for (let first = 0; first < cells; first += CELLS_PER_PIECE) {
      const piece = new Float64Array(components * Math.min(CELLS_PER_PIECE, cells - first));
      array.parts.forEach((part, c) => {
        for (let i = 0; i < piece.length / components; i++) piece[components * i + c] = part[first + i];
      });
      yield bytesOf(piece);
    }
  }
  yield '\n  </AppendedData>\n</VTKFile>\n';
}

/** The series that ParaView opens as one animation. */
export function pvdText(frames: { time: number; file: string }[]): string {
  const entries = frames.map(({ time, file }) => markup`    <DataSet timestep="${time}" file="${file}"/>\n`);
  return markup`<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n  <Collection>\n${entries}  </Collection>\n</VTKFile>\n`
    .text;
}
