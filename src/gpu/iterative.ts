import { cellCount, type Grid } from '../model/grid';
import { ITERATIVE_SOLVE } from '../scheme/iterative-solve';
import type { LinearSolver, Problem } from '../scheme/problem';
import type { Allowance } from './budget';
import type { Tuning } from './device/tuning';
import type { Dispatch, Workspace } from './device/workspace';
import { FourierSolver } from './fourier/solver';
import { pocketKernels } from './pockets';
import { fourierFieldBytes, repeated, type Equation, type PressureSolve } from './pressure';
import { cutIntoStrips } from './strips';
import { FINISHERS, Sums } from './sums';

/** The scalar fields of the iterative solve, with their sizes in bytes. */
export function iterativeFields(grid: Grid): [string, number][] {
  const plain = ['pi', 'sigma', 'slope', 'residual', 'product'].map((name): [string, number] => [
    name,
    4 * cellCount(grid),
  ]);
  return [...plain, ['search', fourierFieldBytes(grid)], ['direction', 8 * cellCount(grid)]];
}

/** Orders the kernels of shaders/iterative: the pressure solve of src/scheme/iterative-solve.ts. */
export class IterativeKernels implements PressureSolve {
  readonly fields: Record<string, GPUBuffer>;
  private readonly sums: Sums;
  private readonly fourier?: FourierSolver;
  private readonly restoringMasses: (stage: GPUBuffer) => Dispatch[];

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    this.fields = Object.fromEntries(
      iterativeFields(problem.grid).map(([name, bytes]) => [name, workspace.allocate(name, bytes)]),
    );
    this.sums = new Sums(workspace, problem, tuning);
    if (['fft', 'auto'].includes(problem.pressureSolver))
      this.fourier = new FourierSolver(workspace, problem, tuning, this.fields.search, true);
    this.restoringMasses = pocketKernels(workspace, problem, this.fields);
  }

  solve(equation: Equation, solver: LinearSolver): (allowance: Allowance) => Dispatch[] {
    const { workspace, fields, sums } = this;
    const strips = cutIntoStrips(this.problem, this.tuning, 'sublattice');
    const overGrid = (shader: string, operand: GPUBuffer | null = null): Dispatch =>
      workspace.dispatch({
        shader: `iterative/${shader}`,
        invocations: strips.invocations,
        constants: {
          ...strips.constants,
          PRECONDITIONED_BY_FOURIER: solver === 'fft',
          WEIGHS_START: equation.start !== null,
          HOMOGENEOUS: operand === fields.search,
        },
        bindings: { ...fields, ...equation, operand, partialSums: sums.partial },
      });
    const decide = (entryPoint: string): Dispatch =>
      workspace.dispatch({
        shader: 'iterative/controller',
        entryPoint,
        invocations: 1,
        constants: {
          ...ITERATIVE_SOLVE,
          JACOBI: solver === 'jacobi',
          FINISHERS: this.tuning.cooperates ? FINISHERS : 1,
          SUM_COUNT: sums.count,
        },
        bindings: { row: equation.row, partialSums: sums.folded },
      });

    const opening = [overGrid('linearise'), overGrid('residual', fields.pi), decide('linearised')];
    const iteration = [
      ...(solver === 'fft' ? this.fourier!.dispatches({ row: equation.row }) : []),
      overGrid('measure', fields.search),
      ...sums.folds,
      decide('measured'),
      overGrid('update'),
      decide('updated'),
    ];
    const closing = [decide('close'), ...this.restoringMasses(equation.stage)];
    return ({ newtonSteps, iterations }) => [
      ...repeated([...opening, ...repeated(iteration, iterations)], newtonSteps),
      ...closing,
    ];
  }
}
