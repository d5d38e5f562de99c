import { memoised } from '../../common/memoised';
import { cellCount, type Grid } from '../../model/grid';
import { MAX_ITERATIONS } from '../../scheme/failures';
import type { LinearSolver, PressureSolver, Problem } from '../../scheme/problem';
import { hasThinGas } from '../../scheme/step-control';
import { repeated, type Allowance } from '../step/budget';
import type { Tuning } from '../device/tuning';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { FourierSolver } from '../fourier/solver';
import { cutIntoStrips, type Strips } from '../step/strips';
import { FINISHERS, Sums } from '../step/sums';

/** One stage's pressure equation: the buffers of Ŵ and of Wⁿ (if it is weighed), and its uniform `Row`. */
export interface Equation extends Bindings {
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
  return [['pi', fourierFieldBytes(grid)], ...names.map((name): [string, number] => [name, 4 * cellCount(grid)])];
}

/** Orders the kernels of shaders/pressure, for a plain box: Newton around Jacobi, CG, or CG with a Fourier solve. */
export class PressureKernels {
  /** By their names in the kernels. After a solve `pi` holds π, and `sigma` holds σ if Newton's method has run. */
  readonly fields: Record<string, GPUBuffer>;
  private readonly strips: Strips;
  private readonly sums: Sums;
  private readonly fourier?: FourierSolver;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    const { grid, pressureSolver: solver } = problem;
    this.fields = Object.fromEntries(
      pressureFields(grid, solver).map(([name, bytes]) => [name, workspace.allocate(name, bytes)]),
    );
    this.strips = cutIntoStrips(problem, tuning, 'sublattice');
    this.sums = new Sums(workspace, problem, tuning);
    if (solver === 'fft' || solver === 'auto')
      this.fourier = new FourierSolver(workspace, problem, tuning, this.fields.pi);
  }

  /** Newton's kernels are compiled only when an allowance includes them. */
  solve(equation: Equation, solver: LinearSolver): (allowance: Allowance) => Dispatch[] {
    const { pi, delta } = this.fields;
    const constants = {
      PRECONDITIONED_BY_FOURIER: solver === 'fft',
      JACOBI: solver === 'jacobi',
      // `auto` takes Jacobi only where sound is slow.
      SPARES_THIN_GAS: solver === 'jacobi' && this.problem.pressureSolver === 'auto' && hasThinGas(this.problem),
      FOURIER_ONLY: false,
      WEIGHS_START: equation.start !== null,
    };
    // The linear solvers borrow `pi` for the field that they apply the operator to.
    const overGrid = (shader: string, entryPoint?: string, bindings?: Bindings): Dispatch =>
      this.workspace.dispatch({
        shader: `pressure/${shader}`,
        entryPoint,
        invocations: this.strips.invocations,
        overwrites: shader === 'right-side' ? ['pi'] : [],
        constants: { ...this.strips.constants, ...constants },
        bindings: { ...this.fields, ...equation, operand: pi, partialSums: this.sums.partial, ...bindings },
      });
    const decide = (entryPoint: string): Dispatch =>
      this.workspace.dispatch({
        shader: 'pressure/controller',
        entryPoint,
        invocations: 1,
        constants: {
          ...constants,
          FINISHERS: this.tuning.cooperates ? FINISHERS : 1,
          SUM_COUNT: this.sums.count,
          MAX_ITERATIONS: MAX_ITERATIONS[solver],
        },
        bindings: { row: equation.row, partialSums: this.sums.folded },
      });
    const { folds } = this.sums;

    const fourier = solver === 'fft' ? this.fourier!.dispatches({ row: equation.row }) : [];
    const firstSolve = solver === 'fft' ? [overGrid('right-side'), ...folds, ...fourier] : [];

    const linearSolve = (): ((iterations: number) => Dispatch[]) => {
      if (solver === 'jacobi') {
        const first = overGrid('jacobi', 'first_sweep', { swept: delta });
        const there = overGrid('jacobi', 'sweep', { operand: delta, swept: pi });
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
      memoised(newtonStep),
      ...['open', 'close', 'open_and_close'].map((entry) => memoised(() => decide(entry))),
    ] as const;
    return ({ newtonSteps, iterations }) =>
      newtonSteps === 0
        ? [...firstSolve, openAndClose()]
        : [...firstSolve, open(), ...repeated(newton()(iterations[0]), newtonSteps), close()];
  }
}
