import { KEYS, numberAt, type GeoKeys } from './geo-keys';
import { DATUMS, type Datum, type UtmZone } from './utm';
import { findNode, type WktNode } from './wkt';

/** Each parameter of a projection, with the GeoKeys that may hold it and its names in well-known text. */
const PARAMETERS = {
  latitude: { keys: [3081, 3085, 3089], names: ['latitude_of_origin', 'latitude_of_center'] },
  longitude: { keys: [3080, 3084, 3088], names: ['central_meridian', 'longitude_of_center'] },
  scale: { keys: [3092], names: ['scale_factor'] },
  firstParallel: { keys: [3078], names: ['standard_parallel_1'] },
  secondParallel: { keys: [3079], names: ['standard_parallel_2'] },
  easting: { keys: [3082, 3086], names: ['false_easting'] },
  northing: { keys: [3083, 3087], names: ['false_northing'] },
};

type Parameter = keyof typeof PARAMETERS;

interface Method {
  /** In a GeoTIFF. */
  code: number;
  /** In well-known text, as GDAL and as ESRI write it. */
  names: string[];
  /** In the CF conventions: its name, and the parameters beside those that all have. */
  cfName: string;
  attributes: Record<string, Parameter[]>;
}

const CONIC: Method['attributes'] = {
  longitude_of_central_meridian: ['longitude'],
  standard_parallel: ['firstParallel', 'secondParallel'],
};

const METHODS: Method[] = [
  {
    code: 1,
    names: ['Transverse_Mercator', 'Gauss_Kruger'],
    cfName: 'transverse_mercator',
    attributes: { longitude_of_central_meridian: ['longitude'], scale_factor_at_central_meridian: ['scale'] },
  },
  {
    code: 8,
    names: ['Lambert_Conformal_Conic_2SP', 'Lambert_Conformal_Conic'],
    cfName: 'lambert_conformal_conic',
    attributes: CONIC,
  },
  {
    code: 10,
    names: ['Lambert_Azimuthal_Equal_Area'],
    cfName: 'lambert_azimuthal_equal_area',
    attributes: { longitude_of_projection_origin: ['longitude'] },
  },
  { code: 11, names: ['Albers_Conic_Equal_Area', 'Albers'], cfName: 'albers_conical_equal_area', attributes: CONIC },
];

/** A map projection of one of the common kinds. */
export interface Projection {
  name: string;
  epsg?: number;
  method: Method;
  /** In degrees, and in the unit of length. */
  parameters: Partial<Record<Parameter, number>>;
  datum: Datum;
  /** The unit of length, in metres. */
  unit: number;
}

/** By their codes in a GeoTIFF: the metre, the foot and the US survey foot. */
const UNITS: Record<number, number> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };

/** The codes that a GeoTIFF has for the zones of UTM on any datum, less the zone. */
const ANY_UTM = { north: 16000, south: 16100 };

function attributesOf({ attributes }: Method): Method['attributes'] {
  return {
    latitude_of_projection_origin: ['latitude'],
    ...attributes,
    false_easting: ['easting'],
    false_northing: ['northing'],
  };
}

/** Undefined if one of them is missing. */
function parametersOf(
  method: Method,
  valueOf: (spec: (typeof PARAMETERS)[Parameter]) => number | undefined,
): Projection['parameters'] | undefined {
  const entries = Object.values(attributesOf(method))
    .flat()
    .map((name) => [name, valueOf(PARAMETERS[name])] as const);
  return entries.every(([, value]) => Number.isFinite(value)) ? Object.fromEntries(entries) : undefined;
}

export function utmProjection(
  { zone, datum, epsg }: Pick<UtmZone, 'zone'> & Pick<Projection, 'datum' | 'epsg'>,
  unit = 1,
): Projection {
  const easting = 500_000 / unit;
  const northing = zone < 0 ? 10_000_000 / unit : 0;
  return {
    name: `${datum.name} / UTM zone ${Math.abs(zone)}${zone < 0 ? 'S' : 'N'}`,
    epsg,
    method: METHODS[0],
    parameters: { latitude: 0, longitude: 6 * Math.abs(zone) - 183, scale: 0.9996, easting, northing },
    datum,
    unit,
  };
}

/** Of keys that spell out a projection, in the place of an EPSG code. */
export function projectionOfKeys(geoKeys: GeoKeys): Projection | undefined {
  const at = (...keys: number[]): number | undefined => numberAt(geoKeys, ...keys);
  const radius = at(KEYS.semiMajorAxis);
  const unit = at(KEYS.linearUnitSize) ?? UNITS[at(KEYS.linearUnit) ?? 9001];
  const datum: Datum | undefined =
    DATUMS.find(({ epsg }) => epsg === at(KEYS.geographicType)) ??
    (radius ? { name: 'unknown', ellipsoid: [radius, at(KEYS.inverseFlattening) ?? 0] } : undefined);
  if (!datum || !unit) return undefined;
  const code = at(KEYS.projection) ?? 0;
  if (code > ANY_UTM.north && code <= ANY_UTM.north + 60)
    return utmProjection({ zone: code - ANY_UTM.north, datum }, unit);
  if (code > ANY_UTM.south && code <= ANY_UTM.south + 60)
    return utmProjection({ zone: ANY_UTM.south - code, datum }, unit);
  const method = METHODS.find((each) => each.code === at(KEYS.method));
  const parameters = method && parametersOf(method, ({ keys }) => at(...keys));
  return parameters && { name: 'unknown', method, parameters, datum, unit };
}

/** Of a `PROJCS`. */
export function projectionOfWkt({ values: [name], children }: WktNode): Projection | undefined {
  const valuesOf = (keyword: string): string[] => findNode(children, keyword)?.values ?? [];
  const method = METHODS.find(({ names }) => names.includes(valuesOf('PROJECTION')[0]));
  const given = children.filter(({ keyword }) => keyword === 'PARAMETER').map(({ values }) => values);
  const parameters =
    method &&
    parametersOf(method, ({ names }) => Number(given.find(([each]) => names.includes(each.toLowerCase()))?.[1]));
  // The parameters must count from Greenwich.
  if (!parameters || Number(valuesOf('PRIMEM')[1]) !== 0) return undefined;
  const [, radius, inverseFlattening] = valuesOf('SPHEROID').map(Number);
  const datum: Datum = { name: valuesOf('DATUM')[0], ellipsoid: [radius, inverseFlattening] };
  return { name, method, parameters, datum, unit: Number(valuesOf('UNIT')[1]) };
}

export function projectionWkt({ name, epsg, method, parameters, datum, unit }: Projection): string {
  const authority = (code?: number): string => (code ? `,AUTHORITY["EPSG","${code}"]` : '');
  const geographic = `GEOGCS["${datum.name}",DATUM["${datum.name}",SPHEROID["unnamed",${datum.ellipsoid}]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]${authority(datum.epsg)}]`;
  const listed = Object.entries(parameters).map(
    ([parameter, value]) => `PARAMETER["${PARAMETERS[parameter as Parameter].names[0]}",${value}]`,
  );
  const unitName =
    unit === 1 ? 'metre' : unit === UNITS[9003] ? 'US survey foot' : unit === UNITS[9002] ? 'foot' : 'unknown';
  return `PROJCS["${name}",${geographic},PROJECTION["${method.names[0]}"],${listed},UNIT["${unitName}",${unit}],AXIS["Easting",EAST],AXIS["Northing",NORTH]${authority(epsg)}]`;
}

/** As the CF conventions describe it. */
export function projectionAttributes({ method, parameters, datum }: Projection): Record<string, string | number[]> {
  const [radius, inverseFlattening] = datum.ellipsoid;
  const own = Object.entries(attributesOf(method)).map(([name, list]) => [name, list.map((each) => parameters[each])]);
  return {
    grid_mapping_name: method.cfName,
    ...Object.fromEntries(own),
    ...(inverseFlattening
      ? { semi_major_axis: [radius], inverse_flattening: [inverseFlattening] }
      : { earth_radius: [radius] }),
  };
}
