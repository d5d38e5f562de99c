import type { CoordinateSystem } from '../../model/terrain';

/** The numbers of GeoTIFF's keys. */
export const KEYS = {
  modelType: 1024,
  rasterType: 1025,
  geographicType: 2048,
  semiMajorAxis: 2057,
  inverseFlattening: 2059,
  projectedType: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
};

/** The tags that hold them. A key's value is in the directory itself, or in one of the other two. */
export const KEY_TAGS = { directory: 34735, doubles: 34736, ascii: 34737 };

/** In the place of an EPSG code. Greater numbers are none either. */
export const USER_DEFINED = 32767;

/** Before well-known text in a citation, which GDAL and ArcGIS then take for the coordinate system. */
export const WKT_CITATION = 'ESRI PE String = ';

export type GeoKeys = NonNullable<CoordinateSystem['geoKeys']>;

/** The key, the tag that has its value or 0, the count, and the value or its place in that tag. */
export type KeyEntry = [key: number, tag: number, count: number, value: number];

export function entriesOf({ directory }: GeoKeys): KeyEntry[] {
  return Array.from({ length: directory[3] }, (_, i) => directory.slice(4 * i + 4, 4 * i + 8) as KeyEntry);
}

/** The value of the first of these keys that is there. */
export function numberAt(geoKeys: GeoKeys, ...keys: number[]): number | undefined {
  const [, tag, , value] = entriesOf(geoKeys).find(([key]) => keys.includes(key)) ?? [];
  return tag === KEY_TAGS.doubles ? geoKeys.doubles?.[value!] : value;
}
