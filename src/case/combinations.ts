import { formatCells } from '../common/format';
import { suggest } from '../common/suggest';
import { meanName } from '../model/averages';
import { FLOOD_FIELDS, FLOW_FIELDS, SOLID_FIELDS, WATER_FIELDS, WATER_FORMS } from '../model/fields';
import { AXIS_NAMES, cellCount } from '../model/grid';
import { derivedQuantityNames } from '../model/quantities';
import { evenGridOver } from '../model/regrid';
import { isPeriodic } from '../model/sides';
import { SOURCE_KINDS } from '../model/sources';
import { isWater } from './equations';
import { outline } from './problem';
import { refuseIf } from './refusals';
import type { Case } from './schema';
import { sidesOf } from './sides';

const MOST_FRAMES = 99_999;

/** What GeoTIFF and NetCDF call the components of the velocity, and the coordinate system. */
const MAP_NAMES = ['velocity_x', 'velocity_y', 'velocity_z', 'crs'];

/** What results call the edges of the cells of a stretched grid. */
export const EDGE_NAMES = AXIS_NAMES.map((name) => `${name}Edges`);

/** A GeoTIFF of a stretched grid has pixels as small as the finest cells. */
const MOST_PIXELS = 2 ** 26;

function checkWave(definition: Case): void {
  const { equations, advection, scheme, time, tracers } = definition;
  if (equations !== 'wave')
    return refuseIf(
      advection,
      'advection belongs to "equations: wave"; in the Euler equations the flow carries itself',
    );
  const sources = Object.fromEntries(SOURCE_KINDS.map((kind) => [kind, definition[kind]]));
  const nonlinear = {
    'scheme.shocks': scheme.shocks,
    ...sources,
    tracers,
    bodies: definition.bodies,
    'grid.focus': definition.grid.focus,
    turbulence: definition.turbulence === 'wale',
    'An open side': sidesOf(definition)
      .flat()
      .some(({ opening }) => opening),
  };
  for (const [key, value] of Object.entries(nonlinear))
    refuseIf(value, `${key} is for the Euler equations, not for "equations: wave"`);
  advection?.forEach((speed, axis) =>
    refuseIf(
      speed !== 0 && !isPeriodic(sidesOf(definition)[axis]),
      `advection[${axis}] would pass through a wall; it must be 0`,
    ),
  );
  const bounded =
    advection?.some((speed) => speed !== 0) ||
    scheme.method === 'explicit' ||
    (time.step ?? time.maxStep ?? time.acousticCfl);
  refuseIf(
    !bounded,
    'equations: without advection nothing bounds the step of the wave system; give time.acousticCfl, time.maxStep or time.step',
  );
}

/** A result has arrays of these names only if the case asks for them, so only then is a tracer's name taken. */
function checkResultNames(definition: Case): void {
  const { tracers = {}, bodies = {}, average, output, grid } = definition;
  const names = Object.keys(tracers);
  const taken = [
    ...(Object.keys(bodies).length > 0 ? ['solid'] : []),
    ...(grid.focus ? EDGE_NAMES : []),
    ...(average ? [...FLOW_FIELDS, ...(isWater(definition) ? WATER_FORMS : []), ...names].map(meanName) : []),
    ...(output?.formats.some((format) => format === 'geotiff' || format === 'netcdf') ? MAP_NAMES : []),
  ];
  const clash = [...names, ...taken].find((name, i, all) => all.indexOf(name) !== i);
  refuseIf(
    clash,
    `tracers: the results of this case would have two arrays called "${clash}". Give the tracer another name`,
  );
}

function checkOutput(definition: Case): void {
  const { output, tracers = {}, time, bodies, grid } = definition;
  if (!output) return;
  refuseIf(
    output.formats.includes('geotiff') && grid.cells.length !== 2,
    `output.formats: a GeoTIFF is a map, but the grid has ${grid.cells.length === 1 ? 'one axis' : 'three axes'}. Use netcdf`,
  );
  const pixels = output.formats.includes('geotiff') && grid.focus ? evenGridOver(grid).cells : [];
  refuseIf(
    cellCount({ cells: pixels }) > MOST_PIXELS,
    `output.formats: a GeoTIFF has even pixels, and at grid.focus.spacing it would have ${formatCells(pixels)} of them. Use netcdf, which keeps the cells`,
  );
  refuseIf(
    time.end / (output.every ?? Infinity) > MOST_FRAMES,
    `output.every would make more than ${MOST_FRAMES} frames`,
  );
  const known = [
    ...FLOW_FIELDS,
    ...Object.keys(tracers),
    ...derivedQuantityNames(outline(definition)),
    ...(definition.exact ? ['error'] : []),
    ...(isWater(definition) ? [...WATER_FIELDS, ...FLOOD_FIELDS, ...SOLID_FIELDS] : bodies ? SOLID_FIELDS : []),
  ];
  for (const name of output.fields ?? [])
    refuseIf(
      !known.includes(name),
      `output.fields has "${name}"; ${name === 'error' ? 'that needs an exact solution, as "exact"' : suggest(name, known)}`,
    );
}

/** Refuses keys that are each valid, but make no sense together. */
export function checkCombinations(definition: Case): void {
  const { mach, scheme, time } = definition;
  refuseIf(
    mach === 0 && time.acousticCfl,
    'time.acousticCfl cannot be met at mach = 0, where sound is infinitely fast',
  );
  refuseIf(
    mach === 0 && scheme.method === 'explicit',
    'scheme.method: an explicit scheme cannot run at mach = 0, where sound is infinitely fast',
  );
  refuseIf(
    scheme.order === 'high' && scheme.reconstruction === 'none',
    'scheme.reconstruction must be central or cweno (WENO weights) at high order',
  );
  refuseIf(
    time.until === 'steady' && Object.keys({ ...definition.bodies, ...definition.probes }).length === 0,
    'time.until: steady judges the forces on bodies, or else the flow at probes, and this case has neither. Add a point to probes',
  );
  checkWave(definition);
  checkResultNames(definition);
  checkOutput(definition);
}
