import { CoveredProbe, InputError } from '../common/errors';
import { closeCells, cutCells } from '../mesh/cut-cells';
import { levelSetShape, placed, type LevelSet } from '../mesh/shapes/level-set';
import { polygonShape } from '../mesh/shapes/polygons';
import { axisThatCuts } from '../mesh/shapes/seams';
import { placementOf, type BodyFile, type Shape } from '../mesh/shapes/shape';
import { silhouetteShape } from '../mesh/shapes/silhouette';
import { triangleShape } from '../mesh/shapes/triangles';
import { facesAtEdges } from '../mesh/slip-walls';
import { findWalls } from '../mesh/walls';
import type { Cover } from '../model/cover';
import type { Solids } from '../model/domain';
import { sampleAt } from '../model/formulas';
import { cellCount, spacing, type Grid } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { cellsAround, fluidAround } from '../model/probes';
import { isWater } from './equations';
import { formulasOf } from './formulas';
import { initialWater, landWarnings, type InitialWater } from './initial-water';
import { outline } from './problem';
import { refuseIf } from './refusals';
import type { BodyKeys, Case } from './schema';
import { addSliding } from './sliding';

/** A probe may lie on a surface, or within this share of a cell behind it. Where only the grid knows the surface, within that share. */
const PROBE_DEPTH = { exactly: 0.01, nearly: 0.25 };

/** Undefined for a body from a file. */
export function distanceOf(definition: Case, name: string, keys: BodyKeys): LevelSet | undefined {
  if (keys.file) return undefined;
  const formulas = formulasOf(definition, `bodies.${name}.`, { distance: keys.distance });
  return placed((points) => sampleAt(points, formulas)[0], placementOf(keys));
}

function fileShape(grid: Grid, name: string, keys: BodyKeys, file?: BodyFile): Shape {
  if (!file) throw new InputError(`bodies.${name} names a file. Only the command reads files`);
  if ('polygons' in file) return polygonShape(grid, keys.file!, file, keys);
  return 'triangles' in file
    ? triangleShape(grid, keys.file!, file, keys)
    : silhouetteShape(grid, keys.file!, file, keys);
}

function missWarning(name: string, { whereabouts }: Shape): string {
  const advice = whereabouts
    ? `It has ${whereabouts}. Check its units, and set scale and translate.`
    : 'Check its place, and that it is larger than a cell.';
  return `The body ${name} misses the grid: it closes no face of a cell, so the flow does not feel it. ${advice}`;
}

function seamWarnings(name: string, axis?: string): string[] {
  const text = `The body ${name} crosses a periodic side, and is cut off there: it does not come back in at the other end of ${axis}. Move it inside, add a copy of it there, or set grid.boundary.`;
  return axis ? [text] : [];
}

/** By the depths of the cells round it, for a body of any kind. From 0; or −1 if it is in the fluid. */
function bodyAround(model: Model, position: number[]): number {
  const [{ owner, depths }, around] = [model.solids!, cellsAround(model, position)];
  const depth = around.reduce((sum, [cell, weight]) => sum + weight * depths[cell], 0);
  const isLost = depth > PROBE_DEPTH.nearly || fluidAround(model, position).length === 0;
  return isLost ? Math.max(...around.map(([cell]) => owner[cell])) - 1 : -1;
}

function checkProbesAreInFluid(model: Model, levelSets: (LevelSet | undefined)[]): void {
  for (const { name, position } of model.probes) {
    const reach = PROBE_DEPTH.exactly * Math.min(...spacing(model.grid));
    const points = position.map((value, axis) =>
      Float64Array.from(
        { length: 2 * position.length },
        (_, i) => value + (i >> 1 === axis ? (i % 2 ? reach : -reach) : 0),
      ),
    );
    const exactly = levelSets.findIndex((levelSet) => levelSet?.(points).every((value) => value < 0));
    const nearly = bodyAround(model, position);
    const isLost = nearly >= 0 && (!levelSets[nearly] || fluidAround(model, position).length === 0);
    const body = model.bodies[exactly >= 0 ? exactly : nearly];
    if (exactly >= 0 || isLost)
      throw new CoveredProbe(
        name,
        body ? `inside the body ${body}` : 'on land that never floods: it has no data, or starts below dryDepth',
      );
  }
}

/** Cuts the `shapes` of a case's bodies out of its grid, and then the cells that `landOf` marks. */
export function solidsOf(
  definition: Case,
  model: Model,
  shapes: Shape[],
  landOf: (bodies: Cover) => Uint8Array | undefined,
): Solids {
  const cutting = cutCells(model, shapes);
  const [first] = cutting.owner;
  const alone = cutting.owner.every((body) => body === first);
  refuseIf(
    !cutting.owner.includes(0),
    `${alone ? `The body ${model.bodies[first - 1]} covers` : 'The bodies cover'} the whole grid, and leave${alone ? 's' : ''} no fluid. A distance is negative inside a body, and in a picture the body is black`,
  );
  const atEdges = viscosityOf(model) === 0 ? facesAtEdges(model, shapes, cutting) : undefined;
  const land = landOf(cutting) ?? [];
  closeCells(
    cutting,
    [...land.keys()].filter((cell) => land[cell]),
    () => shapes.length + 1,
  );
  const { layout, owner, fraction, apertures, depths } = cutting;
  const solids = { layout, owner, fraction, apertures, depths, walls: findWalls(model.grid, cutting, atEdges) };
  addSliding(definition, solids, (name) => distanceOf(definition, name, definition.bodies![name])!);
  return solids;
}

/** Lays the bodies of a case on its grid. `files` are by the names of their bodies. Land that never floods comes last. */
export function placeBodies(
  definition: Case,
  files = new Map<string, BodyFile>(),
): { solids?: Solids; flood?: InitialWater; warnings: string[] } {
  const [bodies, cells] = [Object.entries(definition.bodies ?? {}), cellCount(definition.grid)];
  const floodRound = (cover: Cover): InitialWater | undefined =>
    isWater(definition) ? initialWater(definition, cover) : undefined;
  if (bodies.length === 0 && !isWater(definition)) return { warnings: [] };
  let flood =
    bodies.length > 0
      ? undefined
      : floodRound({ owner: new Uint8Array(cells), fraction: new Float32Array(cells).fill(1) });
  if (flood && !flood.land.includes(1)) return { flood, warnings: [] };

  const model = outline(definition);
  const levelSets = bodies.map(([name, keys]) => distanceOf(definition, name, keys));
  const shapes = bodies.map(([name, keys], i) =>
    levelSets[i]
      ? levelSetShape(model.grid, `bodies.${name}.distance`, levelSets[i])
      : fileShape(model.grid, name, keys, files.get(name)),
  );
  const solids = solidsOf(definition, model, shapes, (cover) => (flood ??= floodRound(cover))?.land);
  const isFelt = (body: number): boolean => solids.walls.bodies.includes(body) || solids.owner.includes(body + 1);
  const warnings = shapes.flatMap((shape, body) => [
    ...shape.warnings,
    ...(isFelt(body)
      ? seamWarnings(model.bodies[body], axisThatCuts(model, shape, shapes))
      : [missWarning(model.bodies[body], shape)]),
  ]);
  checkProbesAreInFluid({ ...model, solids }, levelSets);
  if (flood) warnings.push(...landWarnings({ ...model, solids }, flood, definition.dryDepth));
  return { solids, flood, warnings };
}
