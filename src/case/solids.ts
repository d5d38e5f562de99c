import { CoveredProbe } from '../common/errors';
import { closeCells, cutCells } from '../mesh/cut-cells';
import { moverShape } from '../mesh/mover-surface';
import type { LevelSet } from '../mesh/shapes/level-set';
import { axisThatCuts } from '../mesh/shapes/seams';
import { NO_SHAPE, type BodyFile, type Shape } from '../mesh/shapes/shape';
import { facesAtEdges } from '../mesh/slip-walls';
import { withTipsOnGrid } from '../mesh/tips';
import { findWalls } from '../mesh/walls';
import type { Mover } from '../model/bodies';
import type { Cover } from '../model/cover';
import type { Solids } from '../model/domain';
import { cellCount, spacing } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { positionAt } from '../model/positions';
import { cellsAround, fluidAround } from '../model/probes';
import { chordIn, distanceOf, shapeOf } from './body-shapes';
import { isWater } from './equations';
import { initialWater, landWarnings, type InitialWater } from './initial-water';
import { moves } from './motions';
import { placeMover } from './movers';
import { outline } from './problem';
import { refuseIf } from './refusals';
import type { Case } from './schema';
import { boxOfWalls, cutOffWarnings, describeMiss, focusWarnings, report, sizeWarnings } from './shape-checks';
import { addSliding } from './sliding';
import { checkTravel } from './travel-checks';

/** A probe may lie on a surface, or within this share of a cell behind it. Where only the grid knows the surface, within that share. */
const PROBE_DEPTH = { exactly: 0.01, nearly: 0.25 };

function seamWarnings(name: string, axis?: string): string[] {
  const text = `The body ${name} crosses a periodic side, and is cut off there: it does not come back in at the other end of ${axis}. Move it inside, add a copy of it there, or set grid.boundary.`;
  return axis ? [text] : [];
}

/** By the depths of the cells round it, for a body of any kind. From 0; or −1 if it is in the fluid. */
function bodyAround(model: Model, position: number[]): number {
  const { owner, depths } = model.solids!;
  const around = cellsAround(model, position);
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
    `${alone ? `The body ${model.bodies[first - 1]} covers` : 'The bodies cover'} the whole grid, and leave${alone ? 's' : ''} no fluid. A distance is negative inside a body, in a picture the body is black, and a file in other units needs a scale`,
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

/** The bodies of a case on its grid. */
export interface PlacedBodies {
  /** A body that moves has its number in these, but no cells. */
  solids?: Solids;
  movers?: Mover[];
  flood?: InitialWater;
  /** For each body, where the case puts it: its shape, and the leading and the trailing edge if it is a wing section. */
  shapes: Shape[];
  chords: (number[][] | undefined)[];
  warnings: string[];
}

/** `files` are by the names of their bodies. Land that never floods comes last. */
export function placeBodies(definition: Case, files = new Map<string, BodyFile>()): PlacedBodies {
  const bodies = Object.entries(definition.bodies ?? {});
  const cells = cellCount(definition.grid);
  const floodRound = (cover: Cover): InitialWater | undefined =>
    isWater(definition) ? initialWater(definition, cover) : undefined;
  if (bodies.length === 0 && !isWater(definition)) return { shapes: [], chords: [], warnings: [] };
  let flood =
    bodies.length > 0
      ? undefined
      : floodRound({ owner: new Uint8Array(cells), fraction: new Float32Array(cells).fill(1) });
  if (flood && !flood.land.includes(1)) return { flood, shapes: [], chords: [], warnings: [] };

  const bare = outline(definition);
  const { grid } = bare;
  const shapes = bodies.map(([name]) => shapeOf(definition, grid, name, files.get(name)));
  const ofSizes = bodies.map(([name, keys], body) => sizeWarnings(grid, name, keys, shapes[body]));
  const moving = bodies.map(([, keys], body) =>
    moves(keys) ? placeMover(definition, grid, body, shapes[body]) : undefined,
  );
  const atRest = withTipsOnGrid(
    bare,
    shapes.map((shape, body) => (moving[body] ? NO_SHAPE : shape)),
  );
  const solids = solidsOf(definition, bare, atRest, (cover) => (flood ??= floodRound(cover))?.land);
  const model = { ...bare, solids, movers: moving.flatMap((each) => each?.mover ?? []) };

  const atStart = moving.map((each, body) =>
    each ? moverShape(grid, each.mover, positionAt(model, each.mover, 0)) : shapes[body],
  );
  const warnings = bodies.flatMap(([name, keys], body) => {
    const shape = shapes[body];
    const isFelt = moving[body] || solids.walls.bodies.includes(body) || solids.owner.includes(body + 1);
    if (!isFelt) return [...shape.warnings, ...report(keys, describeMiss(grid, name, shape))];
    return [
      ...shape.warnings,
      ...ofSizes[body],
      ...seamWarnings(name, axisThatCuts(model, atStart[body], atStart)),
      ...(moving[body]?.warnings ?? [
        ...cutOffWarnings(grid, name, shape),
        ...focusWarnings(grid, name, boxOfWalls(grid, solids, body)),
      ]),
    ];
  });
  warnings.push(...checkTravel(model, definition.time.end));
  checkProbesAreInFluid(
    model,
    bodies.map(([name, keys]) => (moves(keys) ? undefined : distanceOf(definition, name, keys))),
  );
  if (flood) warnings.push(...landWarnings(model, flood, definition.dryDepth));
  return { solids, movers: model.movers, flood, shapes, chords: shapes.map((shape) => chordIn(grid, shape)), warnings };
}
