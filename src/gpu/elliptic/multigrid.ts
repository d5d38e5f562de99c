import { range, sum } from 'd3-array';
import { cellCount, threeAxes } from '../../model/grid';
import type { Hierarchy, Pairing } from '../../scheme/elliptic';
import { structOf } from '../device/struct';
import type { Tuning } from '../device/tuning';
import type { Constants } from '../device/wgsl';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';

/** Levels of up to so many cells are left to one workgroup. */
const SMALL_LEVEL = 4096;

/** Of one field on all levels. */
export function levelValues({ levels }: Hierarchy): number {
  return sum(levels, ({ count }) => count);
}

/** Those of shaders/elliptic/levels.wgsl. */
export function levelConstants(hierarchy: Hierarchy): Constants {
  return { LEVEL_VALUES: levelValues(hierarchy), UNKNOWNS: threeAxes(hierarchy.levels[0].cells, 1) };
}

/** The dispatches of one V-cycle, on the `ellipticFields`. */
export function cycleOn(workspace: Workspace, whole: Hierarchy, tuning: Tuning, fields: Bindings): Dispatch[] {
  const { levels, grounding } = whole;
  const table: number[][] = [];
  const tabled = (values: number[]): number => {
    const first = sum(table, ({ length }) => length);
    table.push(values);
    return first;
  };
  const ofAxes = (part: (pairing: Pairing) => number): number[] =>
    levels.flatMap(({ pairings }) => [...threeAxes(pairings.map(part), 0), 0]);
  const hierarchy = workspace.uniform(structOf('elliptic/multigrid', 'Hierarchy'), {
    cells: levels.flatMap(({ cells }, i) => [...threeAxes(cells, 1), sum(levels.slice(0, i), ({ count }) => count)]),
    spans: levels.flatMap(({ spans, colours }) => [...threeAxes(spans, 1), colours]),
    pairedFrom: ofAxes(({ from }) => from),
    pairs: ofAxes(({ pairs }) => pairs),
    firstRatios: ofAxes(({ ratios }) => tabled(ratios)),
    coarsest: levels.length - 1,
    grounding,
  });
  const ratios = workspace.upload('ratios', Float32Array.from([...table.flat(), 0]).buffer);
  const ROWS = tuning.cooperates ? 2 : tuning.longestStrip;
  const run = (entryPoint: string, own: number, size: number[], COLOUR = 0): Dispatch =>
    workspace.dispatch({
      shader: 'elliptic/multigrid',
      entryPoint,
      invocations: cellCount({ cells: size.map((n, axis) => (axis === 1 ? Math.ceil(n / ROWS) : n)) }),
      ...(entryPoint === 'small_levels' && { workgroupSize: size[0] }),
      constants: {
        ...levelConstants(whole),
        OWN_LEVEL: own,
        ROWS,
        COLOUR,
        HAS_SEAMS: levels
          .slice(own, entryPoint === 'small_levels' ? undefined : own + 1)
          .some(({ colours }) => colours > 2),
      },
      bindings: { ...fields, ratios, hierarchy },
    });
  const from = (own: number): Dispatch[] => {
    const { cells, colours } = levels[own];
    if (cellCount({ cells }) <= SMALL_LEVEL)
      return [run('small_levels', own, [tuning.cooperates ? tuning.largestWorkgroup : 8])];
    const half = cells.with(0, Math.ceil(cells[0] / 2));
    return [
      ...range(1, colours).map((colour) => run('sweep_down', own, half, colour)),
      run('descend', own, levels[own + 1].cells),
      ...from(own + 1),
      ...range(colours - 1, -1, -1).map((colour) => run('sweep_up', own, half, colour)),
    ];
  };
  return from(0);
}
