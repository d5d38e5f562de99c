import { cellCount, threeAxes } from '../../model/grid';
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
  return Boolean(wetting && water?.hasFronts) && grid.cells.length === 2 && !wraps && !problem.sources.some(({ kind }) => kind === 'rain');
}

function tilingOf(problem: Problem): { shift: number; tiles: number[] } {
  for (let shift = LEAST_SHIFT; ; shift++) {
    const tiles = skipsDryTiles(problem) ? problem.grid.cells.map((n) => Math.ceil(n / 2 ** shift)) : [];
    if (cellCount({ cells: tiles }) <= MOST_TILES) return { shift, tiles };
  }
}

export function tileConstants(problem: Problem): Constants {
  const { shift, tiles } = tilingOf(problem);
  return { SKIPS_DRY_TILES: skipsDryTiles(problem), TILE_SHIFT: shift, TILES: threeAxes(tiles, 1) };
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
  private readonly active: GPUBuffer;
  private readonly drySteps: GPUBuffer;
  private readonly firstCounts: Int32Array<ArrayBuffer>;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    const [{ shift, tiles }, [columns]] = [tilingOf(problem), problem.grid.cells];
    this.firstCounts = new Int32Array(cellCount({ cells: tiles }));
    for (const cell of skipsDryTiles(problem) ? fedCells(problem) : [])
      this.firstCounts[((cell % columns) >> shift) + tiles[0] * (Math.floor(cell / columns) >> shift)] = FED;
    this.active = workspace.allocate('activeTiles', this.firstCounts.length / 8, GPUBufferUsage.UNIFORM);
    this.drySteps = workspace.allocate('drySteps', this.firstCounts.byteLength);
    workspace.shared.activeTiles = this.active;
  }

  /** When the host has changed the flow. */
  activateAll(): void {
    const { queue } = this.workspace.device;
    queue.writeBuffer(this.active, 0, new Uint8Array(this.active.size).fill(0xff));
    queue.writeBuffer(this.drySteps, 0, this.firstCounts);
  }

  /** Those for the step after the one that has ended in this `flow`. */
  choose(flow: GPUBuffer): Dispatch[] {
    if (!skipsDryTiles(this.problem)) return [];
    const [{ workspace, drySteps }, { length }] = [this, this.firstCounts];
    const launch = { shader: 'staggered/tiles', constants: { FED, RESTING }, bindings: { flow, drySteps, chosen: this.active } };
    return [
      workspace.dispatch({ ...launch, entryPoint: 'find_water', invocations: length }),
      workspace.dispatch({ ...launch, entryPoint: 'choose', invocations: Math.ceil(length / 32) }),
    ];
  }
}
