import { cellCount, isStretched, threeAxes } from '../../model/grid';
import { aperturesOn, openSides } from '../../model/openings';
import type { Problem } from '../../scheme/problem';
import type { Constants } from '../device/wgsl';
import type { Dispatch, Workspace } from '../device/workspace';

/** A front moves a cell in each stage at most, so in a step it cannot cross a tile of 2³ cells. */
const LEAST_SHIFT = 3;

/** The bits of the smallest uniform buffer that a device may allow. */
const MOST_TILES = 8 * 2 ** 14;

/** After so many dry steps, every buffer holds in a tile what any further step would write there. */
const RESTING = 2;
const FED = -1;

function skipsDryTiles(problem: Problem): boolean {
  const { grid, water, wetting } = problem;
  const wraps = problem.sides.flat().some((side) => side.wraps);
  return (
    Boolean(wetting && water?.hasFronts) &&
    grid.cells.length === 2 &&
    !wraps &&
    // There the cells of the coarser levels do not keep to the tiles.
    !isStretched(grid) &&
    !problem.sources.some(({ kind }) => kind === 'rain')
  );
}

function tilingOf(problem: Problem): { shift: number; tiles: number[] } {
  for (let shift = LEAST_SHIFT; ; shift++) {
    const tiles = skipsDryTiles(problem) ? problem.grid.cells.map((n) => Math.ceil(n / 2 ** shift)) : [];
    if (cellCount({ cells: tiles }) <= MOST_TILES) return { shift, tiles };
  }
}

function tileBytes(problem: Problem): number {
  return skipsDryTiles(problem) ? MOST_TILES / 8 : 16;
}

export function tileConstants(problem: Problem): Constants {
  const { shift, tiles } = tilingOf(problem);
  return {
    SKIPS_DRY_TILES: skipsDryTiles(problem),
    TILE_SHIFT: shift,
    TILES: threeAxes(tiles, 1),
    TILE_VECTORS: tileBytes(problem) / 16,
  };
}

/** The cells that may get water from elsewhere than their neighbours. */
function fedCells(problem: Problem): number[] {
  const { springs, culverts } = problem.wetting!;
  const onSides = openSides(problem).flatMap((side) => {
    const apertures = aperturesOn(problem, side);
    return side.cells.filter((_, i) => apertures[i] > 0);
  });
  return [...onSides, ...springs, ...culverts.flatMap(({ cells }) => cells)];
}

/**
 * Most of a flood's terrain is dry. So the grid is cut into square tiles, and the costly kernels work only on the active ones:
 * those with water, and those beside them. No result changes by a bit.
 */
export class Tiles {
  private readonly count: number;
  private readonly buffers: Record<'chosen' | 'drySteps', GPUBuffer>;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    const { shift, tiles } = tilingOf(problem);
    const [columns] = problem.grid.cells;
    const drySteps = new Int32Array((this.count = cellCount({ cells: tiles })));
    for (const cell of skipsDryTiles(problem) ? fedCells(problem) : [])
      drySteps[((cell % columns) >> shift) + tiles[0] * (Math.floor(cell / columns) >> shift)] = FED;
    const chosen = workspace.allocate('activeTiles', tileBytes(problem), GPUBufferUsage.UNIFORM);
    this.buffers = { chosen, drySteps: workspace.upload('drySteps', drySteps.buffer) };
    workspace.shared.activeTiles = chosen;
  }

  /** When the host has changed the flow. */
  activateAll(): Dispatch[] {
    return this.chooseAfter('forget', null);
  }

  /** For the step after the one that has ended in this `flow`. */
  follow(flow: GPUBuffer): Dispatch[] {
    return this.chooseAfter('find_water', flow);
  }

  private chooseAfter(entryPoint: string, flow: GPUBuffer | null): Dispatch[] {
    if (!skipsDryTiles(this.problem)) return [];
    const launch = { shader: 'staggered/tiles', constants: { FED, RESTING }, bindings: { flow, ...this.buffers } };
    return [
      this.workspace.dispatch({ ...launch, entryPoint, invocations: this.count }),
      this.workspace.dispatch({ ...launch, entryPoint: 'choose', invocations: Math.ceil(this.count / 32) }),
    ];
  }
}
