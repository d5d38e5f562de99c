import { mean } from 'd3-array';
import { decodeCaseFile, MOST_CASE_BYTES } from '../case/decode';
import { InputError } from '../common/errors';
import { largestFinite } from '../common/field';
import type { Raster } from '../mesh/raster';
import { spacing } from '../model/grid';
import type { CaseFolder } from './case-folder';

/** No bed is this steep on average, or this many times as high or deep as it is long. Heights in metres over degrees are. */
const STEEPEST = 10;

/** A degree is 111 km, so a map's cells are seldom wider than this. */
const WIDEST_CELL = 0.01;

function looksLikeDegrees(raster: Raster): boolean {
  const [{ cells, lower, upper, values }, widths] = [raster, spacing(raster)];
  if (lower[0] < -181 || upper[0] > 361 || lower[1] < -91 || upper[1] > 91) return false;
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

/** Empty if there is none. */
function readProjection(file: string, folder: CaseFolder): Promise<string> {
  return folder
    .open(file, async ({ read }) => decodeCaseFile(await read(0, MOST_CASE_BYTES), file))
    .catch((error: unknown) => {
      if (error instanceof InputError) return '';
      throw error;
    });
}

/** Throws if a raster lies in longitude and latitude: by the .prj file beside it, or without one by its numbers. */
export async function refuseDegrees(raster: Raster, file: string, folder: CaseFolder): Promise<void> {
  const beside = file.replace(/\.\w+$/, '.prj');
  const projection = await readProjection(beside, folder);
  if (/\b(PROJCR?S|LOCAL_CS|ENGCRS)\b|^Projection\s+(?!GEOGRAPHIC)\w/im.test(projection)) return;
  const advice = `Its x and y must be in the unit of its heights. Project it first, as with gdalwarp -t_srs and the EPSG code of its UTM zone`;
  if (/\b(GEO[GD]CR?S|GEOGRAPHIC)\b/i.test(projection))
    throw new InputError(`bed: ${file} is in degrees of longitude and latitude, as ${beside} says. ${advice}`);
  if (looksLikeDegrees(raster))
    throw new InputError(
      `bed: ${file} seems to be in degrees of longitude and latitude, as its heights are out of all proportion to its cells. ${advice}. ` +
        `If they are lengths already, write LOCAL_CS["local"] into ${beside}`,
    );
}
