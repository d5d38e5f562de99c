import { InputError } from '../common/errors';
import { levelSetShape, placed, type LevelSet } from '../mesh/shapes/level-set';
import { outlineShape } from '../mesh/shapes/outline';
import { polygonShape } from '../mesh/shapes/polygons';
import { placementOf, type BodyFile, type Shape } from '../mesh/shapes/shape';
import { silhouetteShape } from '../mesh/shapes/silhouette';
import { triangleShape } from '../mesh/shapes/triangles';
import { sampleAt } from '../model/formulas';
import type { Grid } from '../model/grid';
import { formulasOf } from './formulas';
import type { BodyKeys, Case } from './schema';

/** Undefined for a body from a file. */
export function distanceOf(definition: Case, name: string, keys: BodyKeys): LevelSet | undefined {
  if (keys.file) return undefined;
  const formulas = formulasOf(definition, `bodies.${name}.`, { distance: keys.distance });
  return placed((points) => sampleAt(points, formulas)[0], placementOf(keys));
}

/** The texts of its arguments, if a distance is one call of `naca` and no more. */
function nacaArguments({ distance }: BodyKeys): string[] | undefined {
  const [, inner] = (typeof distance === 'string' && /^\s*naca\s*\((.*)\)\s*$/s.exec(distance)) || [];
  if (!inner) return undefined;
  const texts = [''];
  let depth = 0;
  for (const letter of inner) {
    depth += Number(letter === '(') - Number(letter === ')');
    if (depth < 0) return undefined;
    if (letter === ',' && depth === 0) texts.push('');
    else texts[texts.length - 1] += letter;
  }
  return texts;
}

function nacaChord(definition: Case, name: string, keys: BodyKeys): Shape['chord'] {
  const distance = nacaArguments(keys);
  if (!distance) return undefined;
  const values = sampleAt([Float64Array.of(0)], formulasOf(definition, `bodies.${name}.`, { distance }));
  const [, x, y, length, attack = 0] = values.map(([value]) => value);
  return [0, length].map((along) => {
    const point = [along, 0, 0];
    for (const pose of [{ rotate: [-attack], translate: [x, y] }, keys]) placementOf(pose).toDomain(point);
    return point.slice(0, 2);
  });
}

function fileShape(grid: Grid, name: string, keys: BodyKeys, file?: BodyFile): Shape {
  if (!file) throw new InputError(`bodies.${name} names a file. Read the case with loadCase`);
  if ('polygons' in file) return polygonShape(grid, keys.file!, file, keys);
  if ('rings' in file) return outlineShape(grid, keys.file!, file, keys);
  return 'triangles' in file
    ? triangleShape(grid, keys.file!, file, keys)
    : silhouetteShape(grid, keys.file!, file, keys);
}

/** A body where the case puts it, before any motion. */
export function shapeOf(definition: Case, grid: Grid, name: string, file?: BodyFile): Shape {
  const keys = definition.bodies![name];
  const levelSet = distanceOf(definition, name, keys);
  if (!levelSet) return fileShape(grid, name, keys, file);
  return { ...levelSetShape(grid, `bodies.${name}.distance`, levelSet), chord: nacaChord(definition, name, keys) };
}

/** With a coordinate for each axis of the grid. In three dimensions it lies half way along z. */
export function chordIn({ lower, upper }: Grid, { chord }: Shape): number[][] | undefined {
  return chord?.map((point) => lower.map((from, axis) => point[axis] ?? (from + upper[axis]) / 2));
}
