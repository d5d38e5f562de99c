import { acousticRate, type Diagnostics } from '../analysis/diagnostics';
import type { Frame } from '../case/setup';
import { cellCount } from '../scheme/grid';
import { watchingForLoss } from './errors';
import { cutIntoRuns, sublatticeCount } from './runs';
import type { GpuSolver } from './solver';
import { Sums } from './sums';
import { EXTREMES_BYTES, perBuffer, type Dispatch } from './workspace';

/** Reduces a solver's state to its diagnostics on the GPU. Its buffers go when the solver does. */
export class GpuDiagnostics {
  private readonly sums: Sums;
  private readonly extremes: GPUBuffer;
  private readonly staging: GPUBuffer;
  private readonly measuring: (stage: GPUBuffer) => Dispatch;

  constructor(
    private readonly solver: GpuSolver,
    private readonly frame: Frame,
  ) {
    const { workspace, problem, queue } = solver;
    const runs = cutIntoRuns(problem.grid, queue.tuning, 'sublattice');
    this.sums = new Sums(workspace, runs.invocations, sublatticeCount(problem.grid));
    this.extremes = workspace.allocate('extremes', EXTREMES_BYTES);
    this.staging = workspace.allocate('diagnostics', EXTREMES_BYTES + this.sums.folded.size, GPUBufferUsage.MAP_READ);
    const bindings = { partialSums: this.sums.partial, extremes: this.extremes };
    this.measuring = perBuffer((stage) =>
      workspace.dispatch({ shader: 'view/diagnostics', ...runs, bindings: { ...bindings, stage } }),
    );
  }

  measure(): Promise<Diagnostics> {
    const { workspace, problem, queue, stateBuffer } = this.solver;
    const { device } = workspace;
    return watchingForLoss(device, async () => {
      device.queue.writeBuffer(this.extremes, 0, new Uint8Array(EXTREMES_BYTES));
      await queue.submit([this.measuring(stateBuffer), ...this.sums.folds]);
      const bytes = await queue.readBack(this.staging, [{ buffer: this.extremes }, { buffer: this.sums.folded }]);
      const [crossingRate, above, below] = new Float32Array(bytes);
      const sums = new Float32Array(bytes, EXTREMES_BYTES);
      const mean = (lane: number): number =>
        sums.reduce((sum, value, i) => (i % 4 === lane ? sum + value : sum), 0) / cellCount(problem.grid);
      return {
        kineticEnergy: mean(0),
        meanDensityDeviation: mean(1) + this.frame.sigmaOffset,
        divergence: Math.sqrt(mean(2)),
        acousticRate: acousticRate(problem.grid, problem.gas, crossingRate, [above, -below]),
      };
    });
  }
}
