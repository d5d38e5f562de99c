import { encodingOf } from '../case/decode';
import { isGroup } from '../case/tolerate';
import { InputError, messageOf } from '../common/errors';
import { formatBytes } from '../common/format';
import type { Footprints } from '../mesh/shapes/shape';
import type { ByteSource } from './bytes';

type Polygons = Footprints['polygons'];

const MOST_BYTES = 2 ** 28;

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, position] = /at position (\d+)/.exec(messageOf(error)) ?? [];
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(`${file}${line} is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ').slice(0, 120)}`);
  }
}

function listOf(value: unknown, what: string, place: string): unknown[] {
  if (!Array.isArray(value)) throw new InputError(`${place}: expected a list of ${what}`);
  return value;
}

/** A ring need not repeat its first point, and a point may have a height. An empty polygon is none. */
function polygonOf(coordinates: unknown, place: string): Polygons {
  const rings = listOf(coordinates, 'rings', place).map((ring) => {
    const points = listOf(ring, 'points', place);
    if (!points.every((point) => Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1])))
      throw new InputError(`${place}: a polygon is a list of rings, and a ring a list of points [x, y], in numbers`);
    if (points.length > 0 && points.length < 3)
      throw new InputError(`${place}: a ring needs three points or more, but one has ${points.length}`);
    return points as number[][];
  });
  return rings[0]?.length > 0 ? [rings] : [];
}

function polygonsIn(node: unknown, place: string): Polygons {
  const { type, features, geometry, geometries, coordinates } = isGroup(node) ? node : ({} as Record<string, unknown>);
  switch (type) {
    case 'FeatureCollection':
      return listOf(features, 'features', place).flatMap((each, i) => polygonsIn(each, `${place}, feature ${i + 1}`));
    case 'Feature':
      return geometry ? polygonsIn(geometry, place) : [];
    case 'GeometryCollection':
      return listOf(geometries, 'geometries', place).flatMap((each) => polygonsIn(each, place));
    case 'MultiPolygon':
      return listOf(coordinates, 'polygons', place).flatMap((each) => polygonOf(each, place));
    case 'Polygon':
      return polygonOf(coordinates, place);
    case 'Point':
    case 'MultiPoint':
    case 'LineString':
    case 'MultiLineString':
      throw new InputError(
        `${place} is a ${type}, but a body takes only Polygons and MultiPolygons. Give it a width by a buffer, or leave it out with ogr2ogr -where "OGR_GEOMETRY LIKE '%POLYGON'"`,
      );
    default:
      throw new InputError(`${place} is not GeoJSON: it needs a "type" such as FeatureCollection, Feature or Polygon`);
  }
}

/** All the polygons of a file, in its own coordinates. */
export async function readGeoJson({ size, read }: ByteSource, file: string): Promise<Footprints> {
  if (size > MOST_BYTES)
    throw new InputError(
      `${file} has more than ${formatBytes(MOST_BYTES)}, which is the limit. Clip it with ogr2ogr -spat`,
    );
  const bytes = await read(0, size);
  const polygons = polygonsIn(parseJson(new TextDecoder(encodingOf(bytes)).decode(bytes), file), file);
  if (polygons.length === 0) throw new InputError(`${file} has no polygons`);
  return { polygons };
}
