import { cellCount, type Grid } from '../model/grid';
import { MAX_ITERATIONS } from '../scheme/failures';
import type { LinearSolver, PressureSolver } from '../scheme/solver';
import type { Room } from './budget';
import type { Tuning } from './device/tuning';
import { lazy, type Bindings, type Dispatch, type Workspace } from './device/workspace';
import { FourierSolver } from './fourier/solver';
import { cutIntoRuns, sublatticeCount, type Runs } from './strips';
import { Sums } from './sums';

/** One stage's pressure equation: the buffers of Ŵ and of Wⁿ (if it is weighed), and its uniform `Row`. */
export interface Equation {
  stage: GPUBuffer;
  start: GPUBuffer | null;
  row: GPUBuffer;
}

/** The Fourier solve may need a spare line after its field. */
export function fourierFieldBytes(grid: Grid): number {
  return 4 * (cellCount(grid) + Math.max(...grid.cells));
}

/** The scalar fields of the pressure solve, with their sizes in bytes. */
export function pressureFields(grid: Grid, solver: PressureSolver): [string, number][] {
  const names = [
    'sigma',
    'slope',
    'residual',
    'delta',
    ...(solver === 'jacobi' ? [] : ['product', 'direction', 'directionProduct']),
  ];
  return [['work', fourierFieldBytes(grid)], ...names.map((name): [string, number] => [name, 4 * cellCount(grid)])];
}

function repeated(dispatches: Dispatch[], times: number): Dispatch[] {
  return Array.from({ length: times }, () => dispatches).flat();
}

/** Orders the kernels of shaders/pressure: Newton around Jacobi, CG, or CG with a Fourier solve. */
export class PressureKernels {
  /** After a solve, `work` holds π and `sigma` may hold σ. */
  readonly fields: Record<string, GPUBuffer>;
  private readonly runs: Runs;
  private readonly sums: Sums;
  private readonly fourier?: FourierSolver;

  constructor(
    private readonly workspace: Workspace,
    grid: Grid,
    tuning: Tuning,
    solver: PressureSolver,
  ) {
    this.fields = Object.fromEntries(
      pressureFields(grid, solver).map(([name, bytes]) => [name, workspace.allocate(name, bytes)]),
    );
    this.runs = cutIntoRuns(grid, tuning, 'sublattice');
    this.sums = new Sums(workspace, this.runs.invocations, sublatticeCount(grid));
    if (solver === 'fft' || solver === 'auto')
      this.fourier = new FourierSolver(workspace, grid, tuning, this.fields.work);
  }

  /** The dispatches of one solve, for any room. Newton's kernels are compiled only once there is room for them. */
  solve(equation: Equation, solver: LinearSolver): (room: Room) => Dispatch[] {
    const { work, delta } = this.fields;
    const constants = {
      FOURIER: solver === 'fft',
      JACOBI: solver === 'jacobi',
      FOURIER_ONLY: false,
      WEIGHS_START: equation.start !== null,
    };
    const overGrid = (shader: string, entryPoint?: string, bindings?: Bindings): Dispatch =>
      this.workspace.dispatch({
        shader: `pressure/${shader}`,
        entryPoint,
        invocations: this.runs.invocations,
        constants: { ...this.runs.constants, ...constants },
        bindings: { ...this.fields, ...equation, operand: work, partialSums: this.sums.partial, ...bindings },
      });
    const decide = (entryPoint: string): Dispatch =>
      this.workspace.dispatch({
        shader: 'pressure/controller',
        entryPoint,
        invocations: 1,
        constants: { ...constants, SUM_COUNT: this.sums.count, MAX_ITERATIONS: MAX_ITERATIONS[solver] },
        bindings: { row: equation.row, partialSums: this.sums.folded },
      });
    const { folds } = this.sums;

    const fourier = solver === 'fft' ? this.fourier!.dispatches({ row: equation.row }) : [];
    const firstSolve = solver === 'fft' ? [overGrid('right-side'), ...folds, ...fourier] : [];

    const linearSolve = (): ((iterations: number) => Dispatch[]) => {
      if (solver === 'jacobi') {
        const first = overGrid('jacobi', 'first_sweep', { swept: delta });
        const there = overGrid('jacobi', 'sweep', { operand: delta, swept: work });
        const pair = [there, overGrid('jacobi', 'sweep', { swept: delta }), decide('swept_twice')];
        return (iterations) => [first, ...repeated(pair, Math.floor(iterations / 2))];
      }
      const [begin, measure, update] = ['begin', 'measure', 'update'].map((entry) =>
        overGrid('conjugate-gradients', entry),
      );
      const iteration = [...fourier, measure, ...folds, decide('measured'), update];
      return (iterations) => [begin, ...repeated(iteration, iterations)];
    };
    const newtonStep = (): ((iterations: number) => Dispatch[]) => {
      const before = [overGrid('linearise'), overGrid('residual'), ...folds, decide('linearised')];
      const linear = linearSolve();
      const after = [
        overGrid('newton-update', 'weigh'),
        ...folds,
        decide('weighed'),
        overGrid('newton-update', 'apply'),
        decide('updated'),
      ];
      return (iterations) => [...before, ...linear(iterations), ...after];
    };

    const [newton, open, close, openAndClose] = [
      lazy(newtonStep),
      ...['open', 'close', 'open_and_close'].map((entry) => lazy(() => decide(entry))),
    ] as const;
    return ({ newtonSteps, iterations }) =>
      newtonSteps === 0
        ? [...firstSolve, openAndClose()]
        : [...firstSolve, open(), ...repeated(newton()(iterations), newtonSteps), close()];
  }
}
