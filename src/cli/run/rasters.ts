import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { textsIn } from '../../case/tolerate';
import { InputError } from '../../common/errors';
import { isOwnNetcdf } from '../../io/cf-dataset';
import { layerName, mappedFields, withCompanions } from '../../io/layers';
import { geoKeysOf, gridMappingOf } from '../../io/maps/coordinate-system';
import { isOwnGeoTiff } from '../../io/maps/geotiff';
import type { BackendSimulation } from '../../simulation';
import type { NamedCase } from '../support/case-argument';

// A user's own rasters may lie among the results, even under the same names. So ours are known by their contents.

export const NETCDF_FILE = 'fields.nc';

const SIGNATURE_BYTES = 256;

/** Zeros, as far as the file cannot be read. */
function startOf(path: string): Uint8Array {
  const start = new Uint8Array(SIGNATURE_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    readSync(file, start);
    return start;
  } catch {
    return start;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function isOwn(folder: string, name: string): boolean {
  const path = join(folder, name);
  return name === NETCDF_FILE ? isOwnNetcdf(startOf(path)) : name.endsWith('.tif') && isOwnGeoTiff(startOf(path), name);
}

/** The names of those that a run has written into a folder, and that nobody has renamed since. */
export function ownRasters(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => isOwn(folder, name));
  } catch {
    return [];
  }
}

/** A test of whether the case reads a file, which must exist. */
export function isInputOf({ definition, dataFolder }: NamedCase): (path: string) => boolean {
  const named = textsIn(definition).map((text) => resolve(dataFolder, text.replace(/(\.nc)#.*/i, '$1')));
  const inputs = named.filter((path) => existsSync(path)).map((path) => realpathSync(path));
  return (path) => inputs.includes(realpathSync(path));
}

/** Throws if a run would write over a raster that is no result, or over one that it starts from. */
export function refuseToReplaceRasters(folder: string, named: NamedCase): void {
  const formats = named.definition.output?.formats ?? [];
  const layers = withCompanions(mappedFields(named.definition)).flatMap((field) =>
    /^(meanV|v)elocity(Error)?$/.test(field) ? [0, 1].map((axis) => layerName(field, axis)) : [field],
  );
  const planned = [
    ...(formats.includes('geotiff') ? layers.map((layer) => `${layer}.tif`) : []),
    ...(formats.includes('netcdf') ? [NETCDF_FILE] : []),
  ];
  for (const name of planned) {
    const path = join(folder, name);
    if (!existsSync(path)) continue;
    const reason = isInputOf(named)(path) ? 'the case reads it' : !isOwn(folder, name) && 'allmach did not write it';
    if (reason)
      throw new InputError(
        `A result would replace ${path}, but ${reason}. Rename that file, or write the results into another folder`,
      );
  }
}

export function coordinateWarnings({ case: { output }, problem: { water } }: BackendSimulation): string[] {
  const writers = { geotiff: geoKeysOf, netcdf: gridMappingOf };
  return (['geotiff', 'netcdf'] as const)
    .filter((format) => output?.formats.includes(format) && water?.crs && !writers[format](water.crs))
    .map(
      (format) =>
        `The coordinate system of the terrain is in a form that the format ${format} cannot take over, so GIS will ask for it. Give the terrain an EPSG code, as gdal_translate -a_srs does.`,
    );
}
