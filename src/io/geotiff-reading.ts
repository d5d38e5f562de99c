import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError, messageOf } from '../common/errors';
import type { Raster } from '../mesh/raster';
import type { Grid } from '../model/grid';
import type { CoordinateSystem } from '../model/terrain';
import type { ByteSource } from './bytes';
import { readTextBeside, type CaseFolder } from './case-folder';
import { KEYS, USER_DEFINED } from './maps/geo-keys';
import { checkPixelCount, gridOfLattice, unpackRaster, type Lattice, type RasterFile } from './raster-file';

// Codes of the TIFF and GeoTIFF standards.
const PIXEL_IS_AREA = 1;
const PIXEL_IS_POINT = 2;
const PROJECTED = 1;
const GEOGRAPHIC = 2;
const FULL_SIZE_MASK = 4;
const ALPHAS = [1, 2];
const FLOATS = 3;
const LERC = 34887;

/** The pixels that are read round those under the grid, for interpolation. */
const MARGIN = 2;

const rewriting = (name: string): string => `gdal_translate -co COMPRESS=DEFLATE ${name} plain.tif`;

/** Gives what goes wrong inside the library the name of the file. */
function blaming<Result>(name: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is damaged, or is a kind of TIFF that cannot be read (${messageOf(error)}). If GDAL reads it, rewrite it: ${rewriting(name)}`,
    );
  });
}

/** x = a·column + b·row + c and y = d·column + e·row + f, as [a, b, c, d, e, f], from the tags or else from a world file. */
async function transformOf(image: GeoTIFFImage, name: string, folder: CaseFolder): Promise<number[]> {
  const tags = image.getFileDirectory();
  const fromCentres = ([a, b, c, d, e, f]: number[]): number[] => [a, b, c - (a + b) / 2, d, e, f - (d + e) / 2];
  const tagged = (transform: number[]): number[] =>
    image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? fromCentres(transform) : transform;
  const scale = await tags.loadValue('ModelPixelScale');
  const tie = await tags.loadValue('ModelTiepoint');
  if (scale && tie) return tagged([scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]]);
  const matrix = await tags.loadValue('ModelTransformation');
  if (matrix) return tagged([0, 1, 3, 4, 5, 7].map((i) => matrix[i]));
  const [a, d, b, e, c, f] = (await readTextBeside(name, 'tfw', folder)).trim().split(/\s+/).map(Number);
  if (f !== undefined) return fromCentres([a, b, c, d, e, f]);
  throw new InputError(
    `${name} does not say where it lies, and has no .tfw file beside it. Give it its corners: gdal_translate -a_ullr WEST NORTH EAST SOUTH ${name} placed.tif`,
  );
}

async function latticeOf(image: GeoTIFFImage, name: string, folder: CaseFolder): Promise<Lattice> {
  const transform = await transformOf(image, name, folder);
  const [a, b, c, d, e, f] = transform;
  const cells = [image.getWidth(), image.getHeight()];
  // By more than a hundredth of a pixel, from one end to the other.
  if (Math.abs(b * cells[1]) > Math.abs(a) / 100 || Math.abs(d * cells[0]) > Math.abs(e) / 100)
    throw new InputError(
      `${name} is rotated: its rows do not run along x. Turn it north up: gdalwarp -r bilinear -dstnodata -9999 -ot Float32 ${name} north-up.tif`,
    );
  if (!transform.every(Number.isFinite) || a * e * cells[0] * cells[1] === 0)
    throw new InputError(`${name} is damaged: its pixels have no size, or no place`);
  return { cells, corner: [c, f], steps: [a, e] };
}

async function coordinateSystemOf(image: GeoTIFFImage): Promise<CoordinateSystem | undefined> {
  const tags = image.getFileDirectory();
  const keys = image.getGeoKeys();
  if (!keys?.GTModelTypeGeoKey && !keys?.ProjectedCSTypeGeoKey) return undefined;
  const doubles = await tags.loadValue('GeoDoubleParams');
  const ascii = await tags.loadValue('GeoAsciiParams');
  // The corners of our grids are those of areas, whatever the file's were.
  const directory = Array.from<number>((await tags.loadValue('GeoKeyDirectory'))!).map((entry, i, all) =>
    i % 4 === 3 && all[i - 3] === KEYS.rasterType ? PIXEL_IS_AREA : entry,
  );
  const code: number | undefined = keys.ProjectedCSTypeGeoKey;
  return {
    ...(code && code < USER_DEFINED && { epsg: code }),
    geoKeys: {
      directory,
      ...(doubles && { doubles: Array.from(doubles) }),
      ...(ascii && { ascii: ascii.replace(/\0+$/, '') }),
    },
  };
}

/** Refuses the files that the library would read wrongly without a word. */
async function checkEncoding(image: GeoTIFFImage, name: string): Promise<void> {
  const tags = image.getFileDirectory();
  if (!image.littleEndian && ((await tags.loadValue('Predictor')) ?? 1) > 1 && image.getBitsPerSample() > 8)
    throw new InputError(
      `${name} is big-endian with a predictor, which cannot be read. Rewrite it: ${rewriting(name)}`,
    );
  const mayHoldNaN = image.getSampleFormat() === FLOATS && !Number.isFinite(image.getGDALNoData());
  if ((await tags.loadValue('Compression')) === LERC && mayHoldNaN)
    throw new InputError(`${name} is compressed with LERC, whose gaps cannot be read. Rewrite it: ${rewriting(name)}`);
}

/** The band that is 0 where there are no data, if there is one: an alpha band, or a mask in an image of its own. */
async function maskOf(tiff: GeoTIFF, image: GeoTIFFImage, name: string): Promise<[GeoTIFFImage, number] | undefined> {
  const bands = image.getSamplesPerPixel();
  const extra = await image.getFileDirectory().loadValue('ExtraSamples');
  if (bands === 2 && ALPHAS.includes(Number(extra?.[0]))) return [image, 1];
  if (bands > 1)
    throw new InputError(
      `${name} has ${bands} bands, as a picture has, but must have one. Take out the one that you mean: gdal_translate -b 1 ${name} band.tif`,
    );
  for (let i = 1; i < (await tiff.getImageCount()); i++) {
    const other = await tiff.getImage(i);
    if ((await other.getFileDirectory().loadValue('NewSubfileType')) === FULL_SIZE_MASK) return [other, 0];
  }
  return undefined;
}

/** The part of a lattice under a grid, and the pixel at which it starts. */
function partUnder({ cells, corner, steps }: Lattice, grid: Grid): Lattice & { start: number[] } {
  const [start, end] = [Math.floor, Math.ceil].map((round, isEnd) =>
    cells.map((n, axis) => {
      if (axis >= grid.cells.length) return isEnd * n;
      const edges = [grid.lower, grid.upper].map((place) => round((place[axis] - corner[axis]) / steps[axis]));
      return Math.max(0, Math.min(n, isEnd ? Math.max(...edges) + MARGIN : Math.min(...edges) - MARGIN));
    }),
  );
  return {
    start,
    cells: end.map((to, axis) => to - start[axis]),
    corner: corner.map((from, axis) => from + start[axis] * steps[axis]),
    steps,
  };
}

async function open(source: ByteSource, name: string, folder: CaseFolder): Promise<RasterFile> {
  if (!/^(II|MM)/.test(String.fromCharCode(...(await source.read(0, 2)))))
    throw new InputError(`${name} is not a TIFF file`);
  const { GeoTIFF } = await import('geotiff');
  const fetch = (slices: { offset: number; length: number }[]): Promise<ArrayBufferLike[]> =>
    Promise.all(slices.map(async ({ offset, length }) => (await source.read(offset, length)).slice().buffer));
  const tiff = await GeoTIFF.fromSource({ fetch } as Parameters<typeof GeoTIFF.fromSource>[0]);
  // Any further images are overviews and masks.
  const image = await tiff.getImage();
  await checkEncoding(image, name);
  const lattice = await latticeOf(image, name, folder);
  const mask = await maskOf(tiff, image, name);
  const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(0)) ?? {};
  const mark = image.getGDALNoData();
  const packing = { marks: mark === null ? [] : [mark], scale: Number(SCALE), offset: Number(OFFSET) };
  // The library fills the tiles that a sparse file leaves out with this, but would take 0 for NaN.
  if (Number.isNaN(mark)) image.getGDALNoData = () => Infinity;

  async function read(grid: Grid): Promise<Raster> {
    const { start, ...part } = partUnder(lattice, grid);
    checkPixelCount(part.cells, name);
    const window = [...start, ...start.map((from, axis) => from + part.cells[axis])];
    const band = async (within: GeoTIFFImage, sample: number): Promise<ArrayLike<number>> =>
      (await within.readRasters({ window, samples: [sample] }))[0];
    const stored = await band(image, 0);
    const shown = mask && (await band(...mask));
    return unpackRaster(
      part,
      shown ? new Float64Array(stored).map((value, i) => (shown[i] ? value : NaN)) : stored,
      packing,
    );
  }

  const model = image.getGeoKeys()?.GTModelTypeGeoKey;
  return {
    ...gridOfLattice(lattice),
    crs: await coordinateSystemOf(image),
    isInDegrees: model === GEOGRAPHIC || (model === PROJECTED ? false : undefined),
    read: (grid) => blaming(name, read(grid)),
  };
}

/** Only the tiles or strips under the grid are read, so the file may be of any size. */
export function openGeoTiff(source: ByteSource, name: string, folder: CaseFolder): Promise<RasterFile> {
  return blaming(name, open(source, name, folder));
}
