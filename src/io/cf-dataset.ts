import { EDGE_NAMES } from '../case/combinations';
import { meanName } from '../model/averages';
import { FLOOD_FIELDS, SOLID_FIELDS } from '../model/fields';
import { AXIS_NAMES, centres, isStretched } from '../model/grid';
import { QUANTITIES, type Quantity } from '../model/quantities';
import { lengthUnitOf } from '../model/unit-names';
import type { Problem } from '../scheme/problem';
import type { Layer } from './layers';
import { gridMappingOf } from './maps/coordinate-system';
import { FILL_VALUE, type Attributes, type Dataset, type Variable } from './maps/netcdf-classic';
import { edgeArrays, referencesOf, RESULT_VERSION } from './npz';

/** The first attribute of our files. */
const SOURCE = 'allmach, a solver for gases and shallow water';

/** What is the same in all frames, or sums them up. It has no axis of time. */
const TIMELESS: string[] = ['bed', 'referenceDensity', ...SOLID_FIELDS, ...FLOOD_FIELDS];

/** The long name; for water, the units with L for that of length; and the standard name, with # for the axis. */
const MEANINGS: Record<string, [long: string, units?: string, standard?: string]> = {
  depth: ['Depth of the water', 'L', 'sea_floor_depth_below_sea_surface'],
  surface: ['Height of the surface', 'L', 'water_surface_height_above_reference_datum'],
  bed: ['Height of the bed', 'L'],
  elevation: ['Surface over its level at rest', 'L'],
  velocity: ['Velocity', 'L s-1', 'sea_water_#_velocity'],
  speed: ['Speed', 'L s-1', 'sea_water_speed'],
  u1: ['Velocity along x', 'L s-1', 'sea_water_x_velocity'],
  u2: ['Velocity along y', 'L s-1', 'sea_water_y_velocity'],
  froude: ['Froude number', '1'],
  vorticity: ['Vorticity', 's-1'],
  divergence: ['Divergence of the velocity', 's-1'],
  maxDepth: ['Greatest depth', 'L'],
  maxSpeed: ['Greatest speed', 'L s-1'],
  maxSurface: ['Greatest height of the surface', 'L'],
  maxHazard: ['Greatest product of depth and speed', 'L2 s-1'],
  arrivalTime: ['Time at which the water arrived', 's'],
  density: ['Density', 'L'],
  densityDeviation: ['Density deviation', 'L2 s-2'],
  pressureDeviation: ['Pressure deviation', 'L3 s-2'],
  referenceDensity: ['Density at rest'],
  solid: ['1 where the centre of a cell is solid', '1'],
  fluidFraction: ['Share of a cell that is open to the fluid', '1'],
  velocityError: ['Error of the velocity', 'L s-1'],
  surfaceError: ['Error of the surface', 'L'],
  densityDeviationError: ['Error of the density deviation'],
};

export function isOwnNetcdf(start: Uint8Array): boolean {
  return new TextDecoder().decode(start).includes(SOURCE);
}

/** Where the units of a case are not known, its numbers count as pure. */
function meaningOf({ water, tracers }: Problem, { field, axis }: Layer): Attributes {
  const averaged = [...tracers, ...Object.keys(MEANINGS)].find((name) => meanName(name) === field);
  const name = tracers.includes(field) ? field : (averaged ?? field);
  const [long, units, standard] = tracers.includes(name)
    ? [`Tracer ${name}`]
    : (MEANINGS[name] ?? [(QUANTITIES as Record<string, Quantity>)[name].name]);
  const length = lengthUnitOf(water);
  return {
    long_name: `${long}${axis === undefined ? '' : ` along ${AXIS_NAMES[axis]}`}${name === field ? '' : ', averaged over time'}`,
    standard_name: length && standard?.replace('#', AXIS_NAMES[axis ?? 0]),
    units: (length && units?.replace('L', length)) ?? '1',
  };
}

/** Layers at one time, by the CF conventions. Each record starts with its time. */
export function cfDataset(problem: Problem, title: string, time: number, layers: Layer[]): Dataset {
  const { grid, water, tracers } = problem;
  const axes = AXIS_NAMES.slice(0, grid.cells.length);
  const mapping = water?.crs && gridMappingOf(water.crs);
  const length = lengthUnitOf(water);
  const coordinates = axes.map((name, axis): Variable => {
    const attributes = {
      long_name: `${name} of the cell centres`,
      standard_name: length || mapping ? `projection_${name}_coordinate` : undefined,
      units: length ?? (mapping ? 'm' : '1'),
      axis: name.toUpperCase(),
      positive: name === 'z' ? 'up' : undefined,
      bounds: isStretched(grid) ? EDGE_NAMES[axis] : undefined,
    };
    return { name, dimensions: [name], attributes, values: centres(grid, axis) };
  });
  const bounds = edgeArrays(grid).map(({ name, parts: [edges] }, axis): Variable => {
    const values = new Float64Array(2 * grid.cells[axis]).map((_, i) => edges[Math.ceil(i / 2)]);
    return { name, dimensions: [axes[axis], 'ends'], attributes: {}, values };
  });
  // The conventions count from a date, which a case does not have.
  const clock = length
    ? { standard_name: 'time', units: 'seconds since 1970-01-01 00:00:00', calendar: 'standard', axis: 'T' }
    : { units: '1' };
  const fields = layers.map((layer): Variable => {
    const isTimeless = TIMELESS.includes(layer.field) && !tracers.includes(layer.field);
    return {
      name: layer.name,
      dimensions: [...(isTimeless ? [] : ['time']), ...axes.toReversed()],
      attributes: { ...meaningOf(problem, layer), _FillValue: [FILL_VALUE], grid_mapping: mapping && 'crs' },
      values: layer.values,
    };
  });
  const numbers = Object.entries({ formatVersion: RESULT_VERSION, ...referencesOf(problem) });
  return {
    dimensions: {
      time: 0,
      ...Object.fromEntries(axes.map((name, axis) => [name, grid.cells[axis]]).reverse()),
      ...(bounds.length > 0 && { ends: 2 }),
    },
    attributes: {
      source: SOURCE,
      Conventions: 'CF-1.8',
      title,
      ...Object.fromEntries(numbers.map(([name, value]) => [name, [value]])),
    },
    variables: [
      {
        name: 'time',
        dimensions: ['time'],
        attributes: { long_name: 'Time since the start of the run', ...clock },
        values: Float64Array.of(time),
      },
      ...coordinates,
      ...bounds,
      ...(mapping ? [{ name: 'crs', dimensions: [], attributes: mapping, values: Float64Array.of(0) }] : []),
      ...fields,
    ],
  };
}
