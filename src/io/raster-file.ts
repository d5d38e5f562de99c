import { range } from 'd3-array';
import { InputError } from '../common/errors';
import { withGaps, type Raster } from '../mesh/raster';
import { cellCount, type Grid } from '../model/grid';
import type { CoordinateSystem } from '../model/terrain';

const MOST_PIXELS = 2 ** 27;
const NO_DATA_ROUNDING = 5e-7;

/** An open file of pixels that have a place on a map. It is the grid of those pixels. */
export interface RasterFile extends Grid {
  crs?: CoordinateSystem;
  /** If the file itself says whether x and y are longitude and latitude. */
  isInDegrees?: boolean;
  /** At least the pixels that are needed on `grid`. */
  read(grid: Grid): Promise<Raster>;
}

/** A raster as a case names it. */
export interface RasterUse {
  /** The key, for messages. */
  place: string;
  file: string;
  /** Of a NetCDF file. */
  variable?: string;
  hasClasses?: boolean;
}

export function checkPixelCount(cells: number[], name: string): void {
  if (cellCount({ cells }) > MOST_PIXELS)
    throw new InputError(
      `${name} has ${cells.join(' × ')} values, and the limit is ${MOST_PIXELS}. Cut out a part, as with gdal_translate -projwin`,
    );
}

/** The mark or the values may have been rounded to f32, and each printed to its own precision. */
export function isNoData(value: number, mark: number): boolean {
  return Math.abs(value - mark) <= NO_DATA_ROUNDING * Math.abs(mark);
}

/** Pixels in the order of a file, from an outer corner of the first, with steps along x and y that may be negative. */
export interface Lattice {
  cells: number[];
  corner: number[];
  steps: number[];
}

export function gridOfLattice({ cells, corner, steps }: Lattice): Grid {
  const far = corner.map((from, axis) => from + cells[axis] * steps[axis]);
  return {
    cells,
    lower: corner.map((from, axis) => Math.min(from, far[axis])),
    upper: corner.map((from, axis) => Math.max(from, far[axis])),
  };
}

/** How a file stores its values: each is `offset + scale · stored`, unless the stored one is among `marks`. */
export interface Packing {
  marks: number[];
  scale: number;
  offset: number;
}

/** From the south-west. `strides` say how far apart neighbours along x and y are in `stored`. */
export function unpackRaster(
  lattice: Lattice,
  stored: ArrayLike<number>,
  { marks, scale, offset }: Packing,
  strides = [1, lattice.cells[0]],
): Raster {
  const { cells, steps } = lattice;
  const [xs, ys] = cells.map((n, axis) => range(n).map((i) => strides[axis] * (steps[axis] > 0 ? i : n - 1 - i)));
  const ordered = new Float64Array(cellCount(lattice));
  let pixel = 0;
  for (const y of ys) for (const x of xs) ordered[pixel++] = stored[y + x];
  for (const mark of marks.filter(Number.isFinite))
    for (let i = 0; i < ordered.length; i++) if (isNoData(ordered[i], mark)) ordered[i] = NaN;
  const { values, ...grid } = withGaps({ ...gridOfLattice(lattice), values: ordered });
  for (let i = 0; i < values.length; i++) values[i] = offset + scale * values[i];
  return { ...grid, values };
}
