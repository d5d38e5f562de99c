import type { CoordinateSystem } from '../../model/terrain';
import {
  entriesOf,
  KEY_TAGS,
  KEYS,
  numberAt,
  USER_DEFINED,
  WKT_CITATION,
  type GeoKeys,
  type KeyEntry,
} from './geo-keys';
import { projectionAttributes, projectionOfKeys, projectionOfWkt, projectionWkt, utmProjection } from './projection';
import { UTM_ZONES, utmZoneNamed } from './utm';
import { compactWkt, findNode, parseWkt } from './wkt';

const PROJECTED_MODEL = 1;
const PIXEL_IS_AREA = 1;

/** GDAL reads no more of a citation. */
const LONGEST_CITATION = 2399;

/** On one line. A GeoTIFF may have it as a citation. */
function wktOf({ wkt, geoKeys }: CoordinateSystem): string | undefined {
  const text = wkt ?? geoKeys?.ascii?.split(WKT_CITATION)[1]?.split('|')[0] ?? '';
  return parseWkt(text).length > 0 ? compactWkt(text) : undefined;
}

/** The .prj of ArcInfo has a key and a value on each line. */
function arcInfoName(text: string): string {
  const valueOf = (key: string): string => new RegExp(`^${key}\\s+(\\S+)`, 'im').exec(text)?.[1] ?? '';
  const isSouthern = Number(valueOf('zone')) < 0 || Number(valueOf('yshift')) > 0;
  return /^(meters)?$/i.test(valueOf('units'))
    ? `${valueOf('datum')} ${valueOf('projection')} zone ${valueOf('zone')}${isSouthern ? 'S' : 'N'}`
    : '';
}

/** The code that the text gives, or that of the zone of UTM that it names, unless its numbers belie the name. */
function epsgOfText(text: string): number | undefined {
  const nodes = parseWkt(text);
  if (nodes.length === 0) return utmZoneNamed(arcInfoName(text))?.epsg;
  const system = findNode(nodes, 'PROJCS', 'PROJCRS');
  if (!system) return undefined;
  const [authority, code] = system.children.find(({ keyword }) => ['AUTHORITY', 'ID'].includes(keyword))?.values ?? [];
  if (authority?.toUpperCase() === 'EPSG') return Number(code);
  const zone = utmZoneNamed(system.values[0]);
  const stated = projectionOfWkt(system);
  if (!zone || stated?.unit !== 1) return undefined;
  const named = Object.entries(utmProjection(zone).parameters) as [keyof typeof stated.parameters, number][];
  return named.every(([name, value]) => stated.parameters[name] === value) ? zone.epsg : undefined;
}

/** Of the projection, without the heights. */
function epsgOf(crs: CoordinateSystem): number | undefined {
  const inKeys = crs.geoKeys && numberAt(crs.geoKeys, KEYS.projectedType);
  const text = wktOf(crs) ?? crs.wkt;
  return [inKeys, text === undefined ? crs.epsg : epsgOfText(text)].find((code) => code && code < USER_DEFINED);
}

function directoryOf(entries: KeyEntry[], version = [1, 1, 0]): number[] {
  const sorted = [...entries, [KEYS.rasterType, 0, 1, PIXEL_IS_AREA]].sort(([a], [b]) => a - b);
  return [...version, sorted.length, ...sorted.flat()];
}

/** For a GeoTIFF whose tie point is a cell's corner. Undefined if they cannot say which system it is. */
export function geoKeysOf(crs: CoordinateSystem): GeoKeys | undefined {
  const { geoKeys } = crs;
  const given = geoKeys ? entriesOf(geoKeys).filter(([key]) => key !== KEYS.rasterType) : [];
  if (given.some(([key]) => key >= KEYS.projectedType))
    return { ...geoKeys, directory: directoryOf(given, geoKeys!.directory.slice(0, 3)) };

  const epsg = epsgOf(crs);
  const wkt = wktOf(crs);
  const ascii = `${WKT_CITATION}${wkt}|`;
  const length = new TextEncoder().encode(ascii).length;
  const hasHeights = findNode(parseWkt(wkt ?? ''), 'VERTCS', 'VERT_CS', 'VERTCRS');
  if (wkt && length <= LONGEST_CITATION && (!epsg || hasHeights)) {
    const citation: KeyEntry = [KEYS.projectedCitation, KEY_TAGS.ascii, length, 0];
    // GDAL drops the heights of a file of version 1.0.
    const version = [1, 1, hasHeights ? 1 : 0];
    return { directory: directoryOf([[KEYS.modelType, 0, 1, USER_DEFINED], citation], version), ascii };
  }
  if (!epsg) return undefined;
  const code: KeyEntry = [KEYS.projectedType, 0, 1, epsg];
  return { directory: directoryOf([[KEYS.modelType, 0, 1, PROJECTED_MODEL], code]) };
}

/** The attributes of a grid mapping of the CF conventions. Undefined if they cannot say which system it is. */
export function gridMappingOf(crs: CoordinateSystem): Record<string, string | number[]> | undefined {
  const epsg = epsgOf(crs);
  const given = wktOf(crs);
  const system = findNode(parseWkt(given ?? ''), 'PROJCS');
  const zone = UTM_ZONES.find((each) => each.epsg === epsg);
  const projection = zone
    ? utmProjection(zone)
    : system
      ? projectionOfWkt(system)
      : crs.geoKeys && !epsg
        ? projectionOfKeys(crs.geoKeys)
        : undefined;
  const wkt = given ?? (projection && projectionWkt(projection));
  if (!wkt && !epsg) return undefined;
  return {
    ...(projection && projectionAttributes(projection)),
    // GDAL takes a bare code only as `srid`.
    ...(wkt ? { crs_wkt: wkt } : { srid: `EPSG:${epsg}` }),
    ...(epsg && { epsg_code: `EPSG:${epsg}` }),
  };
}
