import { mean } from 'd3-array';
import { InputError } from '../common/errors';
import { largestFinite } from '../common/field';
import type { Raster } from '../mesh/raster';
import { spacing } from '../model/grid';
import { nameBeside } from './case-folder';
import { couldBeDegrees, utmCodeFor } from './projection';
import type { RasterFile, RasterUse } from './raster-file';

/** No bed is this steep on average, or this many times as high or deep as it is long. Heights in metres over degrees are. */
const STEEPEST = 10;

/** A degree is 111 km, so a map's cells are seldom wider than this. */
const WIDEST_CELL = 0.01;

function looksLikeDegrees(raster: Raster): boolean {
  const { cells, lower, upper, values } = raster;
  const widths = spacing(raster);
  const slopes = [1, cells[0]].map((step, axis) =>
    mean(values, (height, i) =>
      axis > 0 || i % cells[0] > 0 ? Math.abs(height - values[i - step]) / widths[axis] : NaN,
    ),
  );
  const isSpeck = largestFinite(values) > STEEPEST * Math.hypot(upper[0] - lower[0], upper[1] - lower[1]);
  return (
    slopes.some((slope) => slope! > STEEPEST) ||
    (isSpeck && widths[0] <= WIDEST_CELL && lower.every((from) => Math.abs(from) > WIDEST_CELL))
  );
}

/** Undefined if the text says neither. */
function wktSaysDegrees(wkt = ''): boolean | undefined {
  if (/\b(PROJCR?S|LOCAL_CS|ENGCRS)\b|^Projection\s+(?!GEOGRAPHIC)\w/im.test(wkt)) return false;
  return /\b(GEO[GD]CR?S|GEOGRAPHIC)\b/i.test(wkt) || undefined;
}

/** Throws if a raster lies in longitude and latitude: by its own word, by the .prj file beside it, or by its heights if it is a bed. */
export async function refuseDegrees(
  raster: RasterFile,
  { place, file, variable, hasClasses }: RasterUse,
): Promise<void> {
  const said = raster.isInDegrees ?? wktSaysDegrees(raster.crs?.wkt);
  const beside = nameBeside(file, 'prj');
  if (!(said ?? (place === 'bed' && couldBeDegrees(raster) && looksLikeDegrees(await raster.read(raster))))) return;
  const command = [
    'gdalwarp',
    raster.crs ? [] : '-s_srs EPSG:4326',
    `-t_srs EPSG:${utmCodeFor(raster)} -r ${hasClasses ? 'near' : 'bilinear'} -ot Float32 -dstnodata -9999`,
    variable ? `NETCDF:${file}:${variable}` : file,
    file.replace(/\.\w+$/, '-utm.tif'),
  ].flat();
  const advice = `Its x and y must be lengths. Project it to its UTM zone first:\n  ${command.join(' ')}`;
  throw new InputError(
    said
      ? `${place}: ${file} is in degrees of longitude and latitude${raster.isInDegrees ? '' : `, as ${beside} says`}. ${advice}`
      : `${place}: ${file} seems to be in degrees of longitude and latitude, as its heights are out of all proportion to its cells. ${advice}\n` +
          `If they are lengths already, write LOCAL_CS["local"] into ${beside}`,
  );
}
