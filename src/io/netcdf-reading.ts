import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import type { CoordinateSystem } from '../model/terrain';
import type { Variable } from './netcdf-variables';
import { couldBeDegrees, systemOfWkt } from './projection';
import { checkPixelCount, gridOfLattice, unpackRaster, type RasterFile, type RasterUse } from './raster-file';

/** How far a coordinate may be from its place on an even grid: this share of a step, and the rounding of f32. */
const UNEVENNESS = 0.01;
const F32_ROUNDING = 2 ** -23;

const textOf = ({ attributes }: Variable, key: string): string => String(attributes[key] ?? '').trim();
const numbersOf = ({ attributes }: Variable, key: string): number[] => [attributes[key] ?? []].flat().map(Number);

/** Whether a variable has two dimensions, after any of length 1, such as a band or a time. */
const isMap = ({ shape }: Variable): boolean => shape.length >= 2 && shape.slice(0, -2).every((n) => n === 1);

function chooseVariable(variables: Variable[], file: string, named?: string): Variable {
  const auxiliary = variables.flatMap((each) =>
    ['bounds', 'coordinates'].flatMap((key) => textOf(each, key).split(' ')),
  );
  const fields = variables.filter(({ name, shape }) => shape.length >= 2 && !auxiliary.includes(name));
  const names = fields.map(({ name }) => name);
  if (fields.length === 0) throw new InputError(`${file} has no variable of two dimensions`);
  if (named === undefined && fields.length > 1)
    throw new InputError(`${file} has the variables ${names.join(', ')}. Name one, as in ${file}#${names[0]}`);
  const chosen = named === undefined ? fields[0] : variables.find(({ name }) => name === named);
  if (!chosen) throw new InputError(`${file} has no variable "${named}"; it has ${names.join(', ')}`);
  if (isMap(chosen)) return chosen;
  const sizes = chosen.dimensions.map((name, i) => `${name}: ${chosen.shape[i]}`);
  throw new InputError(
    `${chosen.name} in ${file} has the dimensions (${sizes.join(', ')}), but must have only y and x`,
  );
}

/** The outer edge of the first pixel, and the step, from the centres. Kilometres become metres. */
function edgeAndStep(coordinate: Variable, file: string): [number, number] {
  const unit = /^(km|kilomet)/i.test(textOf(coordinate, 'units')) ? 1000 : 1;
  const [scale = 1] = numbersOf(coordinate, 'scale_factor');
  const [offset = 0] = numbersOf(coordinate, 'add_offset');
  const places = Array.from(coordinate.read(), (place) => unit * (offset + scale * place));
  const step = (places.at(-1)! - places[0]) / (places.length - 1);
  if (!step)
    throw new InputError(`${coordinate.name} in ${file} needs two different values, to give the size of a pixel`);
  const slack = (place: number): number => UNEVENNESS * Math.abs(step) + F32_ROUNDING * Math.abs(place);
  const odd = places.findIndex((place, i) => !(Math.abs(place - places[0] - i * step) <= slack(place)));
  if (odd >= 0)
    throw new InputError(
      `${coordinate.name} in ${file} is not evenly spaced: its value ${odd + 1} is ${formatNumber(places[odd], 10)}, ` +
        `and not ${formatNumber(places[0] + odd * step, 10)}. Interpolate it to an even grid first`,
    );
  return [places[0] - step / 2, step];
}

const isAlongX = (coordinate: Variable): boolean =>
  [coordinate.name, textOf(coordinate, 'axis'), textOf(coordinate, 'standard_name')].some((label) =>
    /^(x|lon|longitude|east|easting|projection_x_coordinate)$/i.test(label),
  );

function coordinateSystemOf(field: Variable, variables: Variable[]): CoordinateSystem | undefined {
  const names = `${textOf(field, 'grid_mapping')} ${textOf(field, 'coordinates')}`.split(/[\s:]+/);
  const holders = [...variables.filter(({ name }) => names.includes(name)), field];
  const find = (...keys: string[]): string | undefined =>
    holders.flatMap((holder) => keys.map((key) => textOf(holder, key))).find(Boolean);
  const wkt = find('crs_wkt', 'spatial_ref', 'esri_pe_string');
  const epsg = /\d+$/.exec(find('epsg_code', 'epsg') ?? '');
  return wkt ? systemOfWkt(wkt) : epsg ? { epsg: Number(epsg[0]) } : undefined;
}

/** A variable on an even grid, by the CF conventions. It need not be named if the file has no other. */
export function openNetcdfRaster(variables: Variable[], { place, file, variable }: RasterUse): RasterFile {
  const field = chooseVariable(variables, file, variable);
  const stored = field.dimensions.slice(-2).map((dimension) => {
    const coordinate = variables.find(({ name, shape }) => name === dimension && shape.length === 1);
    if (coordinate) return coordinate;
    throw new InputError(
      `${file} does not say where ${field.name} lies: it has no coordinates for the dimension ${dimension}`,
    );
  });
  const isTransposed = isAlongX(stored[0]);
  const axes = isTransposed ? stored : stored.toReversed();
  const cells = axes.map(({ shape }) => shape[0]);
  const placings = axes.map((axis) => edgeAndStep(axis, file));
  const lattice = { cells, corner: placings.map(([edge]) => edge), steps: placings.map(([, step]) => step) };
  const [scale = 1] = numbersOf(field, 'scale_factor');
  const [offset = 0] = numbersOf(field, 'add_offset');
  // A bed is a height, and a file of depths says that it has those.
  const sign = place === 'bed' && /^down$/i.test(textOf(field, 'positive')) ? -1 : 1;
  const marks = [...numbersOf(field, '_FillValue'), ...numbersOf(field, 'missing_value')];
  const grid = gridOfLattice(lattice);
  const units = textOf(axes[0], 'units');
  // GDAL calls the axes of any raster without a coordinate system longitude and latitude.
  const isGeographic = units ? /^degree/i.test(units) : /^lon/i.test(axes[0].name);
  return {
    ...grid,
    crs: coordinateSystemOf(field, variables),
    isInDegrees: isGeographic ? couldBeDegrees(grid) : units ? false : undefined,
    async read() {
      checkPixelCount(cells, file);
      return unpackRaster(
        lattice,
        field.read(),
        { marks, scale: sign * scale, offset: sign * offset },
        isTransposed ? [cells[1], 1] : undefined,
      );
    },
  };
}
