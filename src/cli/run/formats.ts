import { join } from 'node:path';
import { version } from '../../../package.json';
import { cfDataset } from '../../io/cf-dataset';
import { layersOf, mappedFields, withCompanions } from '../../io/layers';
import { geoTiffPieces } from '../../io/maps/geotiff';
import { netcdfParts } from '../../io/maps/netcdf-classic';
import { fieldArrays, referencesOf, type NamedArray } from '../../io/npz';
import { vtkExtension, vtkPieces } from '../../io/vtk';
import { zarrEntries } from '../../io/zarr';
import type { Portrait } from '../../render/pictures';
import { writeWhole } from '../support/files';
import { FILES } from './folder';
import { writeNetcdfFrame } from './netcdf-file';
import { NETCDF_FILE } from './rasters';

// Each of these writes a frame, or the final result, and returns its path.

function arraysOf({ definition, problem, fields, exact }: Portrait): NamedArray[] {
  return fieldArrays(problem, fields, definition.output!.fields, exact);
}

export function writeVtk(path: string, portrait: Portrait): Promise<string> {
  const { problem, fields } = portrait;
  const numbers = { TimeValue: fields.time, ...referencesOf(problem) };
  return writeWhole(path, vtkPieces(problem.grid, numbers, arraysOf(portrait)));
}

export async function writeZarr(folder: string, portrait: Portrait, frame = 0): Promise<string> {
  const { title, problem, adapter, fields } = portrait;
  const attributes = { title, ...referencesOf(problem), adapter, allmach: version };
  for (const [path, contents] of zarrEntries(problem.grid, frame, fields.time, arraysOf(portrait), attributes))
    await writeWhole(join(folder, FILES.dataset, path), contents);
  return join(folder, FILES.dataset);
}

export function writeNetcdf(folder: string, portrait: Portrait, frame = 0): Promise<string> {
  const { title, definition, problem, fields, exact } = portrait;
  const layers = layersOf(problem, fields, definition.output!.fields, exact);
  const parts = netcdfParts(cfDataset(problem, title, fields.time, layers));
  return writeNetcdfFrame(join(folder, NETCDF_FILE), parts, frame, fields.time);
}

/** One file a layer, with `suffix` after its name. */
export async function writeGeoTiffs(folder: string, portrait: Portrait, suffix = ''): Promise<string[]> {
  const { definition, problem, fields, exact, isFrame } = portrait;
  const wanted = mappedFields(definition, isFrame);
  const paths: string[] = [];
  for (const { name, field, values } of layersOf(problem, fields, wanted, exact)) {
    if (!withCompanions(wanted).includes(field)) continue;
    const file = `${name}${suffix}.tif`;
    const pieces = geoTiffPieces(problem.grid, values, file, problem.water?.crs);
    paths.push(await writeWhole(join(folder, file), pieces));
  }
  return paths;
}

/** The paths of the final result in the formats of its case, beside NumPy's and the picture, by a label. */
export async function writeFinalFormats(folder: string, final: Portrait): Promise<Record<string, string[]>> {
  const { every, formats = [], fields: wanted } = final.definition.output ?? {};
  const portrait = { ...final, exact: wanted?.includes('error') ? final.exact : undefined };
  const hasFrames = every !== undefined;
  const paths: Record<string, string[]> = {};
  if (formats.includes('geotiff')) paths.GeoTIFF = await writeGeoTiffs(folder, portrait);
  if (formats.includes('netcdf'))
    paths.NetCDF = [hasFrames ? join(folder, NETCDF_FILE) : await writeNetcdf(folder, portrait)];
  if (formats.includes('vtk') && !hasFrames)
    paths.VTK = [await writeVtk(join(folder, `final.${vtkExtension(final.problem.grid)}`), portrait)];
  if (formats.includes('zarr') && !hasFrames) paths.Zarr = [await writeZarr(folder, portrait)];
  return paths;
}
