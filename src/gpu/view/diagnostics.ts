import { memoised } from '../../common/memoised';
import {
  acousticRate,
  energy,
  unsplit,
  type CaseTerms,
  type Diagnostics,
  type Energies,
} from '../../model/diagnostics';
import { isStretched } from '../../model/grid';
import { totalSize } from '../../model/means';
import { pressureUnit, timeUnit } from '../../model/units';
import type { Problem } from '../../scheme/problem';
import type { Later, Queue } from '../device/queue';
import { structOf } from '../device/struct';
import { EXTREMES_BYTES, type Dispatch, type Workspace } from '../device/workspace';
import { FourierSolver } from '../fourier/solver';
import { fourierFieldBytes } from '../collocated/pressure';
import { settingsOf } from '../step/settings';
import type { Shown } from './shown-state';
import { cutIntoStrips, sublatticeCount } from '../step/strips';
import { Sums, type Finisher } from '../step/sums';

/** Reduces a solver's state to its diagnostics on the GPU. Its buffers go when the solver does. */
export class GpuDiagnostics {
  /** Those of shaders/view/diagnostics.wgsl, and those of shaders/view/split.wgsl. */
  private readonly sums: Sums[];
  private readonly extremes: GPUBuffer;
  private readonly measuring: (stage: GPUBuffer) => Dispatch[];

  constructor(
    workspace: Workspace,
    private readonly problem: Problem,
    private readonly queue: Queue,
    finisher: Finisher,
  ) {
    const { grid, gas } = problem;
    const strips = cutIntoStrips(problem, queue.tuning, 'sublattice');
    const [plain, squares] = (this.sums = [0, 1].map(() => new Sums(workspace, problem, queue.tuning, finisher)));
    const extremes = (this.extremes = workspace.allocate('extremes', EXTREMES_BYTES));

    // The pressure equation of a unit step at ε = 0 is Poisson's.
    const potential = workspace.allocate('potential', fourierFieldBytes(grid));
    const idle = Object.fromEntries(structOf('common/control-block', 'Control').members.map(({ name }) => [name, 0]));
    const poisson = isStretched(grid)
      ? undefined
      : new FourierSolver(workspace, problem, queue.tuning, potential).dispatches({
          control: { ...idle, dt: 1 },
          row: { diagonal: 1, startWeight: 0 },
          settings: settingsOf({ ...problem, gas: { ...gas, mach: 0 } }),
          extremes,
        });
    this.measuring = memoised((stage: GPUBuffer) => {
      const overGrid = (shader: string, entryPoint: string, { partial }: Sums): Dispatch =>
        workspace.dispatch({
          shader,
          entryPoint,
          ...strips,
          bindings: { stage, potential, extremes, partialSums: partial },
        });
      const splitting = [
        ...(poisson ? [overGrid('view/split', 'diverge', squares), ...poisson] : []),
        overGrid('view/split', 'sum_squares', squares),
      ];
      return [overGrid('view/diagnostics', 'main', plain), ...plain.folds, ...splitting, ...squares.folds];
    });
  }

  async measure({ stage, dispatches }: Shown, terms: CaseTerms): Promise<Later<Diagnostics>> {
    const { problem, queue } = this;
    queue.device.queue.writeBuffer(this.extremes, 0, new Uint8Array(EXTREMES_BYTES));
    await queue.submit([...dispatches, ...this.measuring(stage)]);
    const booked = queue.book([this.extremes, ...this.sums.map(({ folded }) => folded)].map((buffer) => ({ buffer })));
    return async () => {
      const bytes = await booked();
      const [crossingRate, above, below] = new Float32Array(bytes);
      const [plain, squares] = this.sums.map(
        ({ count }, i) => new Float32Array(bytes, EXTREMES_BYTES + 16 * count * i, 4 * count),
      );
      const { units, sigmaOffset } = terms;
      return {
        kineticEnergy: this.mean(plain, 0) * pressureUnit(units),
        meanDensityDeviation: this.mean(plain, 1) * units.sigma + (1 - this.mean(plain, 3)) * sigmaOffset,
        divergence: Math.sqrt(this.mean(plain, 2)) / timeUnit(units),
        acousticRate: acousticRate(problem, crossingRate, [above, -below]) / timeUnit(units),
        energies: this.energies(squares, terms),
      };
    };
  }

  /** Of one component of the sums: over the grid, or over one of so many sublattices. */
  private mean(sums: Float32Array, component: number, sublattice = 0, sublattices = 1): number {
    let total = 0;
    for (let i = 4 * sublattice + component; i < sums.length; i += 4 * sublattices) total += sums[i];
    return (total * sublattices) / totalSize(this.problem.grid);
  }

  private energies(sums: Float32Array, { gas, units, sigmaOffset }: CaseTerms): Energies {
    const energyOf = (sigmaSquared: number, speedSquared: number): number =>
      energy(gas, Math.max(0, sigmaSquared) * units.sigma ** 2, Math.max(0, speedSquared) * units.speed ** 2);
    const count = sublatticeCount(this.problem);
    const means = Array.from({ length: count }, (_, sublattice) => this.mean(sums, 0, sublattice, count));
    const meanSquare = (offset: number): number => means.reduce((sum, mean) => sum + (mean + offset) ** 2, 0) / count;
    const gradient = Math.min(this.mean(sums, 3), this.mean(sums, 2));
    const acoustic = energyOf(this.mean(sums, 1) - meanSquare(0), gradient);
    const incompressible = energyOf(meanSquare(sigmaOffset / units.sigma), this.mean(sums, 2) - gradient);
    const total = acoustic + incompressible;
    return isStretched(this.problem.grid) ? unsplit(total) : { total, incompressible, acoustic };
  }
}
