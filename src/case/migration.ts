import type { Field } from '../common/field';
import { levelSetShape, type LevelSet } from '../mesh/shapes/level-set';
import { fillClosed } from '../model/cover';
import { fluidBeside, type Domain } from '../model/domain';
import { mapState, type WholeState } from '../model/fields';
import { lineStarts, stride } from '../model/grid';
import { cellsAround } from '../model/probes';
import type { Reference } from '../model/reference';
import { isPeriodic } from '../model/sides';
import { distanceOf } from './body-shapes';
import type { Problem } from '../scheme/problem';
import type { Calibration } from './calibration';
import type { Ground } from './ground';
import { outline } from './problem';
import { surveyBodies } from './references';
import type { Case } from './schema';
import { solidsOf } from './solids';

/** Bodies and land as a checkpoint of version 2 has them: whole cells, and how far the surface is from the fluid centres beside those. */
export interface Staircase {
  owner: Uint8Array;
  gaps: Field;
}

/** The pairs of a fluid cell and a solid one, in the order of `gaps`: line by line, and round a periodic one from its first solid cell. */
function* steps({ grid, sides }: Domain, owner: Uint8Array): Generator<[fluid: number, solid: number]> {
  for (const [axis, n] of grid.cells.entries()) {
    const step = stride(grid, axis);
    const wraps = isPeriodic(sides[axis]);
    for (const start of lineStarts(grid, axis)) {
      const line = Array.from({ length: n }, (_, i) => start + i * step);
      const first = wraps
        ? Math.max(
            0,
            line.findIndex((cell) => owner[cell]),
          )
        : 0;
      for (let i = first; i < first + n - Number(!wraps); i++) {
        const here = line[i % n];
        const next = line[(i + 1) % n];
        if (!owner[here] !== !owner[next]) yield owner[here] ? [next, here] : [here, next];
      }
    }
  }
}

/** For a body whose file is not at hand: the surface through the ends of its gaps. */
function levelSetOf(domain: Domain, { owner, gaps }: Staircase, body: number): LevelSet {
  const sums = new Float64Array(owner.length);
  [...steps(domain, owner)].forEach(([fluid, solid], i) => {
    if (owner[solid] !== body) return;
    sums[fluid] += Math.max(gaps[i], 1e-2) ** -2;
    sums[solid] += Math.max(1 - gaps[i], 1e-2) ** -2;
  });
  const distanceAt = (cell: number): number => (owner[cell] === body ? -1 : 1) / Math.sqrt(sums[cell] || 1);
  return (points) =>
    points[0].map((_, i) => {
      const position = points.map((coordinates) => coordinates[i]);
      return cellsAround(domain, position).reduce((sum, [cell, weight]) => sum + weight * distanceAt(cell), 0);
    });
}

/** Gives the cells that were solid the mean of their neighbours, layer by layer from the old fluid, in place. */
function spreadInto(domain: Domain, owner: Uint8Array, fraction: Float32Array, fields: Float64Array[]): void {
  const lacking = new Set([...owner.keys()].filter((cell) => owner[cell] && fraction[cell] > 0));
  const neighboursOf = (cell: number): number[] =>
    domain.sides
      .flatMap((_, axis) => [-1, 1].flatMap((towards) => fluidBeside(domain, cell, axis, towards) ?? []))
      .filter((other) => !lacking.has(other) && (!owner[other] || fraction[other] > 0));
  for (let layer = 0; layer < domain.sides.length; layer++) {
    for (const [cell, known] of [...lacking].map((each) => [each, neighboursOf(each)] as const)) {
      if (known.length === 0) continue;
      for (const field of fields) field[cell] = known.reduce((sum, other) => sum + field[other], 0) / known.length;
      lacking.delete(cell);
    }
  }
}

/** Cuts the cells of a staircase, and lets the flow into what that opens of them. */
export function withCutCells(
  definition: Case,
  staircase: Staircase,
  { rest: oldRest, water }: Pick<Ground, 'rest' | 'water'>,
  oldState: WholeState,
): Pick<Ground, 'solids' | 'rest' | 'water'> & { state: WholeState } {
  const model = outline(definition);
  const bodies = Object.entries(definition.bodies ?? {});
  const shapes = bodies.map(([name, keys], i) =>
    levelSetShape(
      model.grid,
      `bodies.${name}`,
      distanceOf(definition, name, keys) ?? levelSetOf(model, staircase, i + 1),
    ),
  );
  const solids = solidsOf(definition, model, shapes, () => staircase.owner.map((body) => Number(body > bodies.length)));
  const state = mapState(oldState, (field) => new Float64Array(field));
  const rest = oldRest && new Float64Array(oldRest);
  const fields = [state.sigma, ...state.momentum, ...(state.tracers ?? []), ...(state.integrals ?? [])];
  spreadInto(model, staircase.owner, solids.fraction, [...fields, ...(rest ? [rest] : [])]);
  for (const field of fields) fillClosed({ solids }, field);
  const isOpened = (cell: number): boolean => staircase.owner[cell] > 0 && solids.fraction[cell] > 0;
  const bed = water?.bed.map((height, cell) => (rest && isOpened(cell) ? water.level - rest[cell] : height));
  return { solids, rest, water: water && { ...water, bed: bed! }, state };
}

/** For a checkpoint that has none. Its flow is no longer the initial one, so only a side can tell of a stream. */
export function earlierReferences(
  definition: Case,
  problem: Problem,
  { units, sigmaOffset }: Calibration,
  state: WholeState,
): Reference[] {
  const sigma = Float64Array.from(state.sigma, (value) => value * units.sigma + sigmaOffset);
  const still = { sigma, momentum: state.momentum.map(() => new Float64Array(sigma.length)) };
  return surveyBodies(definition, problem, still).map(({ reference }) => reference);
}

/** The `count` rows of a history, with NaN in the columns that have been added since. */
export function widenedRows(rows: Field, count: number, width: number): Float64Array {
  const wide = new Float64Array(count * width).fill(NaN);
  const narrow = rows.length / count;
  for (let row = 0; row < count; row++) wide.set(rows.subarray(row * narrow, (row + 1) * narrow), row * width);
  return wide;
}
