import { RASTER_REFERENCE } from '../case/file-names';
import { InputError } from '../common/errors';
import { readTextBeside, type CaseFolder } from './case-folder';
import { refuseDegrees } from './degrees';
import { openEsriGrid } from './esri';
import { openGeoTiff } from './geotiff-reading';
import { openNetcdfRaster } from './netcdf-reading';
import { withVariables } from './netcdf-variables';
import { systemOfWkt } from './projection';
import type { RasterFile, RasterUse } from './raster-file';

/** Opens the raster that a key names, in whichever format, for as long as `use` takes. One in degrees is refused. */
export function withRaster<Result>(
  reference: string,
  key: Pick<RasterUse, 'place' | 'hasClasses'>,
  folder: CaseFolder,
  use: (raster: RasterFile) => Promise<Result>,
): Promise<Result> {
  if (!RASTER_REFERENCE.test(reference))
    throw new InputError(
      `${key.place}: ${reference} is not a GeoTIFF (.tif), NetCDF (.nc), an ESRI ASCII grid (.asc) or NumPy (.npy). Convert it: gdal_translate ${reference} raster.tif`,
    );
  const [, file = reference, variable] = /^(.+\.nc)#(.+)$/i.exec(reference) ?? [];
  const named = { ...key, file, variable };
  const checked = async (opened: RasterFile): Promise<Result> => {
    const wkt = opened.crs ? '' : (await readTextBeside(file, 'prj', folder)).trim();
    const raster = wkt ? { ...opened, crs: systemOfWkt(wkt) } : opened;
    await refuseDegrees(raster, named);
    // The .prj of ArcInfo is a list of keys, which results could not carry on.
    return use(/^\w+\s*\[/.test(wkt) ? raster : opened);
  };
  return folder.open(file, async (source) => {
    if (/\.nc$/i.test(file))
      return withVariables(source, file, (variables) => checked(openNetcdfRaster(variables, named)));
    return checked(await (/\.tiff?$/i.test(file) ? openGeoTiff(source, file, folder) : openEsriGrid(source, file)));
  });
}
