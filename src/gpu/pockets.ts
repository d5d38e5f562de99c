import { range } from 'd3-array';
import { cellCount } from '../model/grid';
import { isPlainBox } from '../model/model';
import { openSides } from '../model/openings';
import { sealedPockets } from '../model/regions';
import type { Problem } from '../scheme/problem';
import { encodeStructs, structOf } from './device/struct';
import type { Bindings, Dispatch, Workspace } from './device/workspace';
import { Segments, spansOf } from './segments';

const CELLS_PER_PART = 32;

/** Each part adds up its pocket's last few sums by itself. */
const MOST_SUMS_LEFT = 16;

/** Of the list of the pockets' cells, where that is long: without an open side all the fluid is sealed in. */
export function pocketBytes(problem: Problem): number {
  const isSealed = !isPlainBox(problem) && !problem.explicitSound && openSides(problem).length === 0;
  return isSealed ? 4 * cellCount(problem.grid) : 0;
}

/** The dispatches of shaders/iterative/pockets.wgsl, for the stage in a buffer. None if no fluid is sealed in. */
export function pocketKernels(
  workspace: Workspace,
  problem: Problem,
  fields: Bindings,
): (stage: GPUBuffer) => Dispatch[] {
  const pockets = sealedPockets(problem, problem.gas.mach);
  if (pockets.length === 0) return () => [];
  const counts = pockets.map(({ length }) => Math.ceil(length / CELLS_PER_PART));
  const sums = new Segments(workspace, counts, MOST_SUMS_LEFT);
  const spans = spansOf(pockets.map(({ length }) => length));
  const cells = new Int32Array(spans[spans.length - 1][1]);
  pockets.forEach((pocket, i) => cells.set(pocket, spans[i][0]));
  // The parts of a pocket take its cells in turn, so that neighbouring invocations read neighbouring memory.
  const parts = spans.flatMap(([first, end], i) =>
    range(counts[i]).map((k) => ({
      first: first + k,
      end,
      step: counts[i],
      firstSum: sums.spans[i][0],
      endOfSums: sums.spans[i][1],
    })),
  );
  const bindings = {
    ...fields,
    cells: workspace.upload('pockets', cells.buffer),
    parts: workspace.upload('parts', encodeStructs(structOf('iterative/pockets', 'Part'), parts)),
    partSums: sums.partial,
    folded: sums.folded,
  };
  return (stage) => {
    const [weigh, restore] = ['weigh', 'restore'].map((entryPoint) =>
      workspace.dispatch({
        shader: 'iterative/pockets',
        entryPoint,
        invocations: parts.length,
        bindings: { ...bindings, stage },
      }),
    );
    return [weigh, ...sums.folds, restore];
  };
}
