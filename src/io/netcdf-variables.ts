import { InputError, messageOf } from '../common/errors';
import { cellCount } from '../model/grid';
import type { ByteSource } from './bytes';

const MOST_BYTES = 2 ** 31 - 1;

/** A variable of a NetCDF file, of either format. */
export interface Variable {
  name: string;
  dimensions: string[];
  shape: number[];
  attributes: Record<string, unknown>;
  /** With the last dimension varying fastest. */
  read(): ArrayLike<number>;
}

const CLASSIC_TYPES = {
  byte: { bytes: 1, signed: 'getInt8', unsigned: 'getUint8' },
  short: { bytes: 2, signed: 'getInt16', unsigned: 'getUint16' },
  int: { bytes: 4, signed: 'getInt32', unsigned: 'getUint32' },
  float: { bytes: 4, signed: 'getFloat32', unsigned: 'getFloat32' },
  double: { bytes: 8, signed: 'getFloat64', unsigned: 'getFloat64' },
} as const;

/** The library reads the header. It would give the values as plain lists, and bytes without their sign. */
async function classicVariables(bytes: Uint8Array): Promise<Variable[]> {
  const { NetCDFReader } = await import('netcdfjs');
  const { variables = [], dimensions, recordDimension } = new NetCDFReader(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return variables.map(({ name, type, offset, record, ...variable }) => {
    const listed: { name: string; value: unknown }[] = variable.attributes;
    const attributes = Object.fromEntries(listed.map((attribute) => [attribute.name, attribute.value]));
    const { bytes: size, ...getters } = CLASSIC_TYPES[type as keyof typeof CLASSIC_TYPES] ?? CLASSIC_TYPES.byte;
    const sign = attributes._Unsigned === 'true' ? 'unsigned' : 'signed';
    const typed = (mark: number): number => {
      const range = 2 ** (8 * size);
      if (sign === 'unsigned') return mark < 0 ? mark + range : mark;
      return size === 1 && mark >= range / 2 ? mark - range : mark;
    };
    for (const key of ['_FillValue', 'missing_value'])
      if (key in attributes) attributes[key] = [attributes[key]].flat().map(Number).map(typed);
    const shape = variable.dimensions.map((id) => dimensions[id].size || recordDimension.length);
    const read = (): Float64Array => {
      const values = new Float64Array(cellCount({ cells: shape }));
      const run = record ? values.length / shape[0] : values.length;
      const get = view[getters[sign]].bind(view);
      for (let i = 0; i < values.length; i++)
        values[i] = get(offset + Math.floor(i / run) * (recordDimension.recordStep ?? 0) + (i % run) * size);
      return values;
    };
    return { name, dimensions: variable.dimensions.map((id) => dimensions[id].name), shape, attributes, read };
  });
}

/** NetCDF-4 is HDF5, in which a dimension is a scale that is attached to a dataset. */
async function withHdf5Variables<Result>(
  bytes: Uint8Array,
  use: (variables: Variable[]) => Promise<Result>,
): Promise<Result> {
  const { ready, File, Dataset } = await import('h5wasm');
  const module = await ready;
  const path = crypto.randomUUID();
  // It would print its faults, and go on.
  module.activate_throwing_error_handler();
  module.FS.writeFile(path, bytes);
  let file: InstanceType<typeof File> | undefined;
  try {
    file = new File(path, 'r');
    const variables = file.keys().flatMap((name): Variable[] => {
      const dataset = file!.get(name);
      if (!(dataset instanceof Dataset) || dataset.get_scale_name()?.includes('not a netCDF variable')) return [];
      const shape = dataset.shape ?? [];
      const own = Object.entries(dataset.attrs).filter(([key]) => !key.endsWith('_LIST'));
      const read = (): ArrayLike<number> => {
        const values = dataset.value as ArrayLike<number>;
        return typeof values[0] === 'bigint' ? Float64Array.from(values, Number) : values;
      };
      const dimensions = shape.map((_, i) => dataset.get_attached_scales(i)[0]?.slice(1) ?? name);
      const attributes = Object.fromEntries(own.map(([key, attribute]) => [key, attribute.json_value]));
      return [{ name, dimensions, shape, attributes, read }];
    });
    return await use(variables);
  } finally {
    file?.close();
    module.FS.unlink(path);
  }
}

/** Opens a NetCDF file, classic or NetCDF-4, for as long as `use` takes. */
export async function withVariables<Result>(
  source: ByteSource,
  name: string,
  use: (variables: Variable[]) => Promise<Result>,
): Promise<Result> {
  if (source.size > MOST_BYTES)
    throw new InputError(
      `${name} is larger than 2 GiB. Make it a GeoTIFF, which may be: gdal_translate ${name} large.tif`,
    );
  const bytes = await source.read(0, source.size);
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (!/^(CDF|.HDF)/.test(magic)) throw new InputError(`${name} is not a NetCDF file`);
  try {
    return await (magic.startsWith('CDF') ? use(await classicVariables(bytes)) : withHdf5Variables(bytes, use));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is damaged, or is a kind of NetCDF that cannot be read (${messageOf(error).split('\n').findLast(Boolean)?.trim()}). ` +
        `If other programs read it, rewrite it: nccopy -k nc4 -F none ${name} plain.nc`,
    );
  }
}
