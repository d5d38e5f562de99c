import { FILE_REFERENCE, RASTER_REFERENCE } from '../case/file-names';
import type { Case, FieldSource, LoadedCase } from '../case/schema';
import { tracersOf } from '../case/tracers';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import type { NumpyArray } from './npy';
import { loadArray } from './npz-reading';
import { referenceDensityOf } from './reference-density';
import { readZip } from './zip';
import { readBed, readField, readRasters } from './raster-fields';
import type { CaseFolder } from './case-folder';

/** The ρ₀ of a case that starts from a deviation in one of our results is that of the result. */
async function referenceDensityFor(definition: Case, folder: CaseFolder): Promise<Case['referenceDensity']> {
  const { initial, referenceDensity: given } = definition;
  const [, file] =
    FILE_REFERENCE.exec(
      String([initial.densityDeviation, initial.pressureDeviation].find((source) => typeof source === 'string')),
    ) ?? [];
  if (!/npz$/i.test(file ?? '') || (given !== undefined && typeof given !== 'number')) return given;
  return folder.open(file, async (source) => {
    const members = await readZip(source, file);
    if (!members.has('formatVersion.npy')) return given;
    const found = await referenceDensityOf(members, file, definition);
    if (found === undefined && given === undefined)
      throw new InputError(
        `${file} does not say which density its deviations refer to. Set referenceDensity to that of the run which wrote it`,
      );
    if (
      found !== undefined &&
      given !== undefined &&
      !(typeof found === 'number' && Math.abs(found / given - 1) < 1e-9)
    ) {
      const stated = typeof found === 'number' ? `the density ${formatNumber(found, 12)}` : 'a density that varies';
      throw new InputError(
        `The deviations in ${file} refer to ${stated}, but referenceDensity is ${given}. ` +
          'Leave referenceDensity out, or start from initial.density',
      );
    }
    return given ?? found;
  });
}

/** A map of water has no data where the land is dry. */
function dryInGaps(values: Float64Array, place: string, bed: Case['bed'] = 0): Float64Array {
  const dry = (cell: number): number => {
    if (place !== 'initial.surface') return place === 'initial.depth' ? 0 : NaN;
    return typeof bed === 'object' ? bed[cell] : typeof bed === 'number' ? bed : NaN;
  };
  return values.map((value, cell) => (Number.isNaN(value) ? dry(cell) : value));
}

/** The case with arrays in the place of the files that its fields name, which are sought from `folder`. */
export async function withInitialFiles(definition: Case, folder: CaseFolder): Promise<LoadedCase> {
  const { bed, terrain } = await readBed(definition, folder);
  const site = { grid: definition.grid, crs: terrain?.crs, folder };
  const shape = definition.grid.cells.toReversed();
  const arrays = new Map<string, Promise<NumpyArray>>();

  const load = async (source: FieldSource, place: string, key: string, component?: number): Promise<FieldSource> => {
    if (typeof source === 'string' && RASTER_REFERENCE.test(source))
      return dryInGaps(await readField(source, place, site), place, bed);
    const [reference, file, named] = (typeof source === 'string' && FILE_REFERENCE.exec(source)) || [];
    if (reference === undefined) return source;
    if (!arrays.has(key + reference))
      arrays.set(
        key + reference,
        folder.open(file, (opened) => loadArray(opened, file, named, key)),
      );
    const { shape: found, values } = await arrays.get(key + reference)!;
    const cells = values.length / shape.length;
    if (component !== undefined && String(found) === String([shape.length, ...shape]))
      return values.subarray(component * cells, (component + 1) * cells);
    if (String(found) === String(shape)) return values;
    throw new InputError(
      `${place}: ${reference} has the shape (${found.join(', ')}), but the grid needs (${shape.join(', ')}), indexed [z][y][x]`,
    );
  };

  const initial: Record<string, FieldSource | FieldSource[]> = {};
  for (const [key, given] of Object.entries(definition.initial)) {
    const place = `initial.${key}`;
    initial[key] = await (Array.isArray(given)
      ? Promise.all(given.map((source, axis) => load(source, place, key, axis)))
      : load(given, place, key));
  }
  const tracers = [];
  for (const [name, keys] of tracersOf(definition))
    tracers.push([name, { ...keys, initial: await load(keys.initial, `tracers.${name}`, name) }] as const);
  const reference = await referenceDensityFor(definition, folder);
  return {
    ...definition,
    initial,
    tracers: definition.tracers && Object.fromEntries(tracers),
    referenceDensity: reference && (await load(reference, 'referenceDensity', 'referenceDensity')),
    bed,
    terrain,
    rasters: await readRasters(definition, site),
  };
}
