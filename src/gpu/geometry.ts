import { cellIn, closedFaces, rimCells, runsAlong } from '../model/domain';
import { cellCount, threeAxes } from '../model/grid';
import { isPlainBox } from '../model/model';
import { openFaceCount } from '../model/openings';
import { isPeriodic } from '../model/sides';
import { sideMoments } from '../scheme/open-sides';
import type { Problem } from '../scheme/problem';
import { FLUX_REACH, GHOSTS } from '../scheme/stencils';
import { structOf } from './device/struct';
import type { Constants } from './device/wgsl';
import type { Bindings, Workspace } from './device/workspace';

/** The marks in a cell's code, above its six counts of fluid cells. */
export const CELL_MARKS = { SOLID: 1 << 18, RIM: 1 << 19 };

const MOST_ROOM = 7;
const SURFACE_VALUE_COUNT = 5;

function sideValueCount({ tracers }: Problem): number {
  return 8 + tracers.length;
}

/** Only viscosity needs to know where the true surface lies. */
function hasSurfaces({ bodies, sources }: Problem): boolean {
  return bodies.length > 0 && sources.some(({ kind }) => kind === 'viscosity');
}

function surfaceStarts(problem: Problem): number {
  return cellCount(problem.grid) + sideMoments(problem).length * openFaceCount(problem) * sideValueCount(problem);
}

/** Without the records of the surfaces and the list of the rim, which are small and not known until the bodies are placed. */
export function geometryBytes(problem: Problem): number {
  return isPlainBox(problem) ? 0 : 4 * (surfaceStarts(problem) + (hasSurfaces(problem) ? cellCount(problem.grid) : 0));
}

/** The constants of shaders/geometry. */
export function geometryConstants(problem: Problem): Constants {
  return {
    SOLID: CELL_MARKS.SOLID,
    SKIPPED: CELL_MARKS.SOLID,
    SIDE_VALUE_COUNT: sideValueCount(problem),
    SURFACE_STARTS: surfaceStarts(problem),
    HAS_BODIES: hasSurfaces(problem),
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
  /** `Rim` of shaders/step/rim.wgsl. */
  readonly rim: { first: number; count: number };
  private readonly moments: Map<number, GPUBuffer>;

  constructor(workspace: Workspace, problem: Problem) {
    const { grid, solids, stencil } = problem;
    const rim = rimCells(problem, FLUX_REACH[stencil.flux]);
    const faces = hasSurfaces(problem) ? closedFaces(problem) : [];
    const cellLength = 2 * grid.cells.length * SURFACE_VALUE_COUNT;
    const firstSurface = geometryBytes(problem) / 4;
    const starts = new Map(
      [...new Set(faces.map(({ cell }) => cell))].map((cell, i) => [cell, firstSurface + i * cellLength]),
    );
    this.rim = { first: firstSurface + starts.size * cellLength, count: rim.length };

    const words = new Uint32Array(this.rim.first + rim.length);
    const floats = new Float32Array(words.buffer);
    writeCodes(problem, rim, words);
    const firstStart = surfaceStarts(problem);
    faces.forEach(({ cell, axis, upper }, face) => {
      const velocity = threeAxes(solids!.sliding?.map((component) => component[face]) ?? [], 0);
      words[firstStart + cell] = starts.get(cell)!;
      floats.set(
        [...velocity, solids!.gaps[face], solids!.through?.[face] ?? 0],
        starts.get(cell)! + SURFACE_VALUE_COUNT * (2 * axis + upper),
      );
    });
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

  /** For a kernel that meets the sides as they are at this share of Δt. */
  bindingsAt(share: number): Bindings {
    return { geometry: this.buffer, moment: this.moments.get(share)! };
  }
}
