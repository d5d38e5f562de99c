import { range } from 'd3-array';

/** A geodetic datum, with the EPSG code of its longitudes and latitudes. */
export interface Datum {
  name: string;
  epsg?: number;
  /** The semi-major axis in metres, and the inverse flattening, which is 0 for a sphere. */
  ellipsoid: [number, number];
}

interface UtmDatum extends Datum {
  /** Matches its names in the styles of EPSG and ESRI, in lower case and with only letters and digits. */
  spellings: RegExp;
  /** The zones that have codes, negative in the south, and the code of the first. */
  runs: [first: number, last: number, epsg: number][];
}

const GRS80: Datum['ellipsoid'] = [6378137, 298.257222101];

// prettier-ignore
export const DATUMS: UtmDatum[] = [
  { name: 'WGS_1984', epsg: 4326, ellipsoid: [6378137, 298.257223563], spellings: /^wgs(19)?84$/, runs: [[1, 60, 32601], [-1, -60, 32701]] },
  { name: 'North_American_Datum_1983', epsg: 4269, ellipsoid: GRS80, spellings: /^nad(19)?83$/, runs: [[1, 23, 26901]] },
  { name: 'NAD83_National_Spatial_Reference_System_2011', epsg: 6318, ellipsoid: GRS80, spellings: /^nad(19)?832011$/, runs: [[1, 19, 6330]] },
  { name: 'North_American_Datum_1927', epsg: 4267, ellipsoid: [6378206.4, 294.978698213898], spellings: /^nad(19)?27$/, runs: [[1, 22, 26701]] },
  { name: 'European_Terrestrial_Reference_System_1989', epsg: 4258, ellipsoid: GRS80, spellings: /^etrs(19)?89$/, runs: [[28, 37, 25828]] },
  { name: 'European_Datum_1950', epsg: 4230, ellipsoid: [6378388, 297], spellings: /^ed(19)?50$/, runs: [[28, 38, 23028]] },
  { name: 'Geocentric_Datum_of_Australia_1994', epsg: 4283, ellipsoid: GRS80, spellings: /^gda(19)?94$/, runs: [[-48, -58, 28348]] },
  { name: 'Geocentric_Datum_of_Australia_2020', epsg: 7844, ellipsoid: GRS80, spellings: /^gda2020$/, runs: [[-46, -59, 7846]] },
  { name: 'Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000', epsg: 4674, ellipsoid: GRS80, spellings: /^sirgas2000$/, runs: [[11, 22, 31965], [-17, -25, 31977]] },
];

export interface UtmZone {
  epsg: number;
  datum: UtmDatum;
  /** Negative in the south. */
  zone: number;
}

export const UTM_ZONES: UtmZone[] = DATUMS.flatMap((datum) =>
  datum.runs.flatMap(([first, last, epsg]) =>
    range(Math.abs(last - first) + 1).map((i) => ({ epsg: epsg + i, datum, zone: first + Math.sign(first) * i })),
  ),
);

/** From a name such as `WGS_1984_UTM_Zone_33N` or `GDA94 / MGA zone 55`. */
export function utmZoneNamed(name: string): UtmZone | undefined {
  const [, datumName, grid, number, half] =
    /^(.+)(utm|mga)zone(\d+)([ns]?)$/.exec(name.toLowerCase().replace(/[^a-z\d]/g, '')) ?? [];
  const wanted = Number(number) * (half === 's' || grid === 'mga' ? -1 : 1);
  return UTM_ZONES.find(({ datum, zone }) => zone === wanted && datum.spellings.test(datumName));
}
