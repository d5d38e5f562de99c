import { lineStarts, stride, type Grid } from './grid';
import { isPeriodic, type SidePair } from './sides';

/** The most bodies that `Solids.owner` can tell apart. */
export const MOST_BODIES = 255;

/** How the bodies lie on the grid. A cell is solid if its centre is in a body, and its faces are then closed. */
export interface Solids {
  /** For each cell, 0 if it is fluid, else the number of its body, from 1. */
  owner: Uint8Array;
  /** For each of the `closedFaces`, θ: the distance from the fluid cell's centre to the true surface, over Δx. */
  gaps: Float32Array;
  /** If a surface slides, its velocity at each closed face, with one array an axis. */
  sliding?: Float32Array[];
}

/** The space that the fluid has. */
export interface Domain {
  grid: Grid;
  /** One pair an axis. */
  sides: SidePair[];
  /** Undefined if there are no bodies, or they have not been placed yet. */
  solids?: Solids;
  /** Within a step, the flow along the surfaces: see src/model/surface-links.ts. */
  surfaceFlow?: SurfaceFlow;
}

export interface SurfaceFlow {
  /** The flux of mass from one cell to another, over a cell's volume; and the body by which it comes in. */
  transfers: { from: number; to: number; flux: number; body: number }[];
  /** For each closed face, twice the momentum through it that these make: the part b of its ghost. */
  perFace: Float64Array;
  /** Those of the true surface, if it has no friction. */
  normals?: number[][];
}

/**
 * Fluid cells in a row along an axis, from one side or closed face to the next. A stencil never leaves its run: a closed
 * face mirrors it as a wall does. So a body is a wall to every scheme, and nothing passes through one.
 */
export interface Run {
  /** The number of its line of cells, which is also that of the line's face in each side. */
  line: number;
  /** The flat index of the line's first cell, the distance between its cells, and their number. */
  start: number;
  step: number;
  length: number;
  /** Where in the line the run begins. It may go on through a periodic side. */
  first: number;
  count: number;
  /** The numbers of the closed faces at its lower and upper end, or −1 at a side. */
  ends: [number, number];
}

/** A face between a fluid cell and a solid one. */
export interface ClosedFace {
  cell: number;
  /** The next fluid cell away from the face; or `cell` again, if there is none. */
  inner: number;
  axis: number;
  /** 1 if it is the cell's upper face, else 0. */
  upper: number;
  /** From 0. */
  body: number;
  /** The cells in its run. */
  count: number;
}

interface Layout {
  runs: Run[][];
  faces: ClosedFace[];
}

const layouts = new WeakMap<Uint8Array, Layout>();

/** The flat index of cell `i` of a run. */
export function cellIn({ start, step, length, first }: Run, i: number): number {
  return start + step * (first + i < length ? first + i : first + i - length);
}

function wholeLines(grid: Grid, axis: number): Run[] {
  const [step, length] = [stride(grid, axis), grid.cells[axis]];
  return Array.from(lineStarts(grid, axis), (start, line) => ({
    line,
    start,
    step,
    length,
    first: 0,
    count: length,
    ends: [-1, -1],
  }));
}

/** Cuts a line at its solid cells, and adds the faces that this closes to `faces`. */
function cutLine(whole: Run, axis: number, wraps: boolean, owner: Uint8Array, faces: ClosedFace[]): Run[] {
  const { start, step, length } = whole;
  const ownerAt = (i: number): number => owner[start + step * ((i + length) % length)];
  let firstSolid = 0;
  while (firstSolid < length && !owner[start + step * firstSolid]) firstSolid++;
  if (firstSolid === length) return [whole];

  const runs: Run[] = [];
  const from = wraps ? firstSolid : 0;
  for (let first = from; first < from + length; first++) {
    if (ownerAt(first)) continue;
    let count = 1;
    while (first + count < from + length && !ownerAt(first + count)) count++;
    const run: Run = { ...whole, first: first % length, count, ends: [-1, -1] };
    [first - 1, first + count].forEach((beyond, upper) => {
      if (!wraps && (beyond < 0 || beyond === length)) return;
      const [cell, inner] = [0, Math.min(1, count - 1)].map((i) => cellIn(run, upper ? count - 1 - i : i));
      run.ends[upper] = faces.push({ cell, inner, axis, upper, body: ownerAt(beyond) - 1, count }) - 1;
    });
    runs.push(run);
    first += count;
  }
  return runs;
}

function layoutOf({ grid, sides }: Domain, owner: Uint8Array): Layout {
  if (!layouts.has(owner)) {
    const faces: ClosedFace[] = [];
    const runs = sides.map((pair, axis) =>
      wholeLines(grid, axis).flatMap((line) => cutLine(line, axis, isPeriodic(pair), owner, faces)),
    );
    layouts.set(owner, { runs, faces });
  }
  return layouts.get(owner)!;
}

export function runsAlong(domain: Domain, axis: number): Run[] {
  return domain.solids ? layoutOf(domain, domain.solids.owner).runs[axis] : wholeLines(domain.grid, axis);
}

export function closedFaces(domain: Domain): ClosedFace[] {
  return domain.solids ? layoutOf(domain, domain.solids.owner).faces : [];
}

/** The fluid cell next to `cell` along an axis, upwards if `towards` is 1 and downwards if it is −1. Undefined if there is none. */
export function fluidBeside(
  { grid, sides, solids }: Domain,
  cell: number,
  axis: number,
  towards: number,
): number | undefined {
  const [n, step] = [grid.cells[axis], stride(grid, axis)];
  const i = Math.floor(cell / step) % n;
  if (!isPeriodic(sides[axis]) && (i + towards < 0 || i + towards === n)) return undefined;
  const next = cell + step * (((i + towards + n) % n) - i);
  return solids?.owner[next] ? undefined : next;
}

/** The values of a field in the fluid cells alone. */
export function inFluid({ solids }: Pick<Domain, 'solids'>, field: Float64Array): Float64Array {
  return solids ? field.filter((_, cell) => !solids.owner[cell]) : field;
}

/** In place. */
export function fillSolids({ solids }: Pick<Domain, 'solids'>, field: Float64Array, value = 0): Float64Array {
  for (let cell = 0; solids && cell < field.length; cell++) if (solids.owner[cell]) field[cell] = value;
  return field;
}

/** The fluid cells from which a stencil of this reach would read a solid cell, or beyond an open side. In order. */
export function rimCells(domain: Domain, reach: number): Int32Array {
  const cells = new Set<number>();
  domain.sides.forEach((pair, axis) => {
    if (!domain.solids && !pair.some(({ opening }) => opening)) return;
    for (const run of runsAlong(domain, axis)) {
      for (let upper = 0; upper < 2; upper++) {
        const reached = run.ends[upper] >= 0 || pair[upper].opening ? Math.min(run.count, reach) : 0;
        for (let i = 0; i < reached; i++) cells.add(cellIn(run, upper ? run.count - 1 - i : i));
      }
    }
  });
  return Int32Array.from(cells).sort();
}
