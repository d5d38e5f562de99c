import { dependencies } from '../expression/tree';
import { MOST_BODIES } from '../model/domain';
import { AXIS_NAMES, type Grid } from '../model/grid';
import { isWater } from './equations';
import { formulasOf } from './formulas';
import { checkMotionKeys, moves } from './motions';
import { checkAxes, refuseIf } from './refusals';
import type { Case } from './schema';

const MOST_PROBES = 256;

/** The names head the columns of history.csv. */
export function checkNames(group: string, names: string[], most: number): void {
  refuseIf(names.length > most, `${group} may have ${most} entries, but has ${names.length}`);
  for (const name of names) {
    refuseIf(
      !/^[\p{L}_][\p{L}\d_ -]{0,39}$/u.test(name),
      `${group}: "${name.slice(0, 60)}" will not do as a name. Use up to 40 letters, digits, _ and -, a letter first`,
    );
  }
}

export function checkBodies(definition: Case): void {
  const { grid, viscosity, bodies = {} } = definition;
  checkNames('bodies', Object.keys(bodies), MOST_BODIES - Number(isWater(definition)));
  for (const [name, { distance, file, origin, rotate, translate, velocity }] of Object.entries(bodies)) {
    const place = `bodies.${name}`;
    refuseIf((distance === undefined) === (file === undefined), `${place} needs either a distance or a file`);
    refuseIf(
      file !== undefined && !/\.(dat|csv|stl|obj|png|(geo)?json)$/i.test(file),
      `${place}.file must name a .dat, .csv, .stl, .obj, .png or .geojson file, but is "${file}"` +
        (/\.(shp|gpkg|kml|dxf)$/i.test(file ?? '') ? `. Convert it: ogr2ogr ${name}.geojson ${file}` : ''),
    );
    refuseIf(
      /json$/i.test(file ?? '') && (grid.cells.length !== 2 || rotate?.length === 3),
      `${place}: the polygons of ${file} need a grid of two axes, and turn only about z`,
    );
    refuseIf(
      /(dat|csv)$/i.test(file ?? '') && (grid.cells.length < 2 || rotate?.slice(0, -1).some((angle) => angle % 180)),
      `${place}: the outline of ${file} needs a grid of two or three axes, and turns only about z, or by 180° to mirror it`,
    );
    refuseIf(rotate?.length === 2, `${place}.rotate takes one angle about z, or three about x, y and z, in degrees`);
    for (const [key, point] of Object.entries({ origin, translate }))
      if (point?.length !== 3) checkAxes(`${place}.${key}`, point, grid.cells.length);
    if (moves(bodies[name])) checkMotionKeys(definition, name);
    checkAxes(`${place}.velocity`, velocity, grid.cells.length);
    refuseIf(velocity && !viscosity, `${place}.velocity needs a viscosity, or the surface cannot drag the fluid along`);
    refuseIf(velocity && file, `${place}.velocity needs a body that is given by its distance`);
    const { components, definitions } = formulasOf(definition, `${place}.`, { distance, velocity });
    for (const { place: own, given } of components) {
      refuseIf(ArrayBuffer.isView(given), `${own} must be an expression or a function`);
      refuseIf(
        'kind' in given && dependencies([given], definitions).freeVariables.has('t'),
        `${own} names t, but it cannot change in time. To move the body, give ${place}.motion`,
      );
    }
  }
}

export function checkPoint(grid: Grid, place: string, point: number[]): void {
  checkAxes(place, point, grid.cells.length);
  point.forEach((value, axis) =>
    refuseIf(
      value < grid.lower[axis] || value > grid.upper[axis],
      `${place} is outside the domain: its ${AXIS_NAMES[axis]} is ${value}, and the grid runs from ${grid.lower[axis]} to ${grid.upper[axis]}`,
    ),
  );
}

export function checkProbes({ grid, probes = {} }: Case): void {
  checkNames('probes', Object.keys(probes), MOST_PROBES);
  for (const [name, position] of Object.entries(probes)) checkPoint(grid, `probes.${name}`, position);
}
