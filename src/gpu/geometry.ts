import { cellIn, rimCells, runsAlong } from '../model/domain';
import { cellCount } from '../model/grid';
import { hasSolids, isPlainBox } from '../model/model';
import { openFaceCount } from '../model/openings';
import { isPeriodic } from '../model/sides';
import { hasSurfaceFlow, SLOWEST_SLIP } from '../model/surface-links';
import { sideMoments } from '../scheme/open-sides';
import type { Problem } from '../scheme/problem';
import { FLUX_REACH, GHOSTS } from '../scheme/stencils';
import { structOf } from './device/struct';
import type { Constants } from './device/wgsl';
import type { Bindings, Dispatch, Workspace } from './device/workspace';
import { surfaceRecords } from './surface-records';

/** The marks in a cell's code, above its six counts of fluid cells. */
export const CELL_MARKS = { SOLID: 1 << 18, RIM: 1 << 19 };

const MOST_ROOM = 7;

function sideValueCount({ tracers }: Problem): number {
  return 8 + tracers.length;
}

function restStart(problem: Problem): number {
  return cellCount(problem.grid) + sideMoments(problem).length * openFaceCount(problem) * sideValueCount(problem);
}

function surfaceStarts(problem: Problem): number {
  return restStart(problem) + (problem.rest ? cellCount(problem.grid) : 0);
}

/** Without the records of the surfaces and the list of the rim, which are small and not known until the bodies are placed. */
export function geometryBytes(problem: Problem): number {
  return isPlainBox(problem) ? 0 : 4 * (surfaceStarts(problem) + (hasSolids(problem) ? cellCount(problem.grid) : 0));
}

/** The constants of shaders/geometry. */
export function geometryConstants(problem: Problem): Constants {
  return {
    RIM: CELL_MARKS.RIM,
    SKIPPED: CELL_MARKS.SOLID,
    SIDE_VALUE_COUNT: sideValueCount(problem),
    REST_START: restStart(problem),
    SURFACE_STARTS: surfaceStarts(problem),
    HAS_BODIES: hasSolids(problem),
    HAS_LINKS: hasSurfaceFlow(problem),
    SLIDES: problem.solids?.sliding !== undefined,
    HOMOGENEOUS: false,
    GHOSTS,
  };
}

function writeCodes(problem: Problem, rim: Int32Array, words: Uint32Array): void {
  problem.solids?.owner.forEach((body, cell) => (words[cell] = body ? CELL_MARKS.SOLID : 0));
  problem.sides.forEach((pair, axis) => {
    for (const run of runsAlong(problem, axis)) {
      const least = isPeriodic(pair) && run.ends[0] < 0 ? MOST_ROOM : 0;
      const room = (cells: number): number => Math.min(MOST_ROOM, Math.max(least, cells));
      for (let i = 0; i < run.count; i++)
        words[cellIn(run, i)] |= (room(i) | (room(run.count - 1 - i) << 3)) << (6 * axis);
    }
  });
  for (const cell of rim) words[cell] |= CELL_MARKS.RIM;
}

/** The buffer of shaders/geometry/layout.wgsl. */
export class Geometry {
  readonly buffer: GPUBuffer;
  /** `Rim` of shaders/geometry/rim.wgsl. */
  readonly rim: { first: number; count: number };
  private readonly moments: Map<number, GPUBuffer>;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    const { grid, stencil } = problem;
    const rim = rimCells(problem, FLUX_REACH[stencil.flux]);
    const [firstStart, firstRecord] = [surfaceStarts(problem), geometryBytes(problem) / 4];
    const surfaces = surfaceRecords(problem, firstRecord);
    this.rim = { first: firstRecord + surfaces.words.length, count: rim.length };

    const words = new Uint32Array(this.rim.first + rim.length);
    writeCodes(problem, rim, words);
    for (const [cell, start] of surfaces.starts) words[firstStart + cell] = start;
    if (problem.rest) new Float32Array(words.buffer).set(problem.rest, restStart(problem));
    words.set(surfaces.words, firstRecord);
    words.set(rim, this.rim.first);
    this.buffer = workspace.upload('geometry', words.buffer);

    const [struct, momentLength] = [
      structOf('geometry/runs', 'Moment'),
      openFaceCount(problem) * sideValueCount(problem),
    ];
    this.moments = new Map(
      sideMoments(problem).map((share, i) => [
        share,
        workspace.uniform(struct, { sideValues: cellCount(grid) + i * momentLength }),
      ]),
    );
  }

  /** What must run before a step from the state in `stage`, where fluid slips along the bodies. */
  slipDispatches(stage: GPUBuffer): Dispatch[] {
    const { problem, rim } = this;
    if (!hasSurfaceFlow(problem) || problem.solids?.sliding || rim.count === 0) return [];
    return [
      this.workspace.dispatch({
        shader: 'geometry/slip',
        invocations: rim.count,
        constants: { SLOWEST_SLIP },
        bindings: { stage, rim },
      }),
    ];
  }

  /** For a kernel that meets the sides as they are at this share of Δt. */
  bindingsAt(share: number): Bindings {
    return { geometry: this.buffer, moment: this.moments.get(share)! };
  }
}
