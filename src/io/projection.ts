import { gravityOf } from '../case/equations';
import type { LoadedCase } from '../case/schema';
import { formatNumber } from '../common/format';
import type { Grid } from '../model/grid';
import type { CoordinateSystem } from '../model/terrain';
import { KEYS } from './maps/geo-keys';

const FEET = [9002, 9003];
const WEB_MERCATOR = { epsg: 3857, radius: 6378137 };

/** The code that closes the text is that of the whole system. */
export function systemOfWkt(text: string): CoordinateSystem {
  const wkt = text.trim();
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]\s*$/.exec(text)?.[1];
  return { ...(code && { epsg: Number(code) }), wkt };
}

export function couldBeDegrees({ lower, upper }: Grid): boolean {
  return lower[0] >= -181 && upper[0] <= 361 && lower[1] >= -91 && upper[1] <= 91;
}

/** The EPSG code of the UTM zone in the middle of a grid in degrees. */
export function utmCodeFor({ lower, upper }: Grid): number {
  const [longitude, latitude] = [0, 1].map((axis) => (lower[axis] + upper[axis]) / 2);
  return (latitude < 0 ? 32701 : 32601) + Math.floor(((longitude + 540) % 360) / 6);
}

/** Such as "UTM zone 16N". The datums in use put a zone in the same place, to a metre or two. */
function utmZoneOf({ wkt, geoKeys }: CoordinateSystem): string | undefined {
  const [, zone] = /UTM[ _]zone[ _](\d+[NS])/i.exec(wkt ?? geoKeys?.ascii ?? '') ?? [];
  return zone && `UTM zone ${zone.toUpperCase()}`;
}

/** The names of two systems, if it is plain that they are not the same. */
export function namesIfDifferent(...systems: CoordinateSystem[]): string[] | undefined {
  const names = [systems.map(utmZoneOf), systems.map(({ epsg }) => epsg && `EPSG:${epsg}`)].find((pair) =>
    pair.every(Boolean),
  );
  return names && names[0] !== names[1] ? names.map(String) : undefined;
}

function isInFeet({ wkt = '', geoKeys }: CoordinateSystem): boolean {
  const hasKey = geoKeys?.directory.some(
    (key, i, all) => i % 4 === 0 && key === KEYS.linearUnit && FEET.includes(all[i + 3]),
  );
  return hasKey || /UNIT\["[^"]*(foot|feet)/i.test(wkt.replace(/VERT_?CR?S[^]*/, ''));
}

/** About a bed whose x and y are not the lengths that the case takes them for. */
export function projectionWarnings(definition: LoadedCase): string[] {
  const { terrain: { crs } = {}, grid } = definition;
  if (!crs) return [];
  const gravity = gravityOf(definition);
  if (isInFeet(crs) && Math.abs(gravity - 9.8) < 0.3)
    return [
      `The x and y of the bed are in feet, but gravity is ${formatNumber(gravity)}, as in metres. Project it to metres with gdalwarp, or give the whole case in feet, with gravity 32.17.`,
    ];
  const isMercator = crs.epsg === WEB_MERCATOR.epsg || /Web_Mercator|Pseudo-Mercator/.test(crs.wkt ?? '');
  const stretch = Math.cosh((grid.lower[1] + grid.upper[1]) / 2 / WEB_MERCATOR.radius);
  return isMercator && stretch > 1.01
    ? [
        `The bed is in Web Mercator, which makes lengths there ${formatNumber(stretch, 3)} times too long. Project it to its UTM zone with gdalwarp.`,
      ]
    : [];
}
