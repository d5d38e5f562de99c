import { memoised } from '../common/memoised';
import { cellCount } from '../model/grid';
import { ITERATIVE_SOLVE, TERRAIN_SOLVE, type FourierRole } from '../scheme/iterative-solve';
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
export function iterativeFields({ grid, rest }: Problem): [string, number][] {
  const plain = ['sigma', 'slope', 'residual', 'product'].map((name): [string, number] => [name, 4 * cellCount(grid)]);
  // Over terrain `pi` holds the fields of shaders/terrain/fields.wgsl.
  const pi = 4 * cellCount(grid) * (rest ? grid.cells.length + 2 : 1);
  return [...plain, ['pi', pi], ['search', fourierFieldBytes(grid)], ['direction', 8 * cellCount(grid)]];
}

/** Orders the kernels of shaders/iterative and shaders/terrain: the pressure solve of src/scheme/iterative-solve.ts. */
export class IterativeKernels implements PressureSolve {
  readonly fields: Record<string, GPUBuffer>;
  private readonly sums: Sums;
  private readonly fourier: (role: FourierRole) => FourierSolver;
  private readonly restoringMasses: (stage: GPUBuffer) => Dispatch[];

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    this.fields = Object.fromEntries(
      iterativeFields(problem).map(([name, bytes]) => [name, workspace.allocate(name, bytes)]),
    );
    this.sums = new Sums(workspace, problem, tuning);
    this.fourier = memoised(
      (role: FourierRole) => new FourierSolver(workspace, problem, tuning, this.fields.search, role),
    );
    this.restoringMasses = pocketKernels(workspace, problem, this.fields);
  }

  solve(equation: Equation, solver: LinearSolver, number: number): (allowance: Allowance) => Dispatch[] {
    const { workspace, fields, sums } = this;
    const damped = solver === 'fft' && this.problem.solids ? ITERATIVE_SOLVE.DAMPED_ITERATIONS : 0;
    const strips = cutIntoStrips(this.problem, this.tuning, 'sublattice');
    const overGrid = (shader: string, operand: GPUBuffer | null = null, entryPoint?: string): Dispatch =>
      workspace.dispatch({
        shader,
        entryPoint,
        invocations: strips.invocations,
        constants: {
          ...strips.constants,
          PRECONDITIONED_BY_FOURIER: solver === 'fft',
          WEIGHS_START: equation.start !== null,
          HOMOGENEOUS: operand === fields.search,
        },
        bindings: { ...fields, ...equation, operand, pushes: fields.pi, partialSums: sums.partial },
      });
    const decide = (entryPoint: string): Dispatch =>
      workspace.dispatch({
        shader: 'iterative/controller',
        entryPoint,
        invocations: 1,
        constants: {
          ...ITERATIVE_SOLVE,
          ...TERRAIN_SOLVE,
          DAMPED_ITERATIONS: damped,
          JACOBI: solver === 'jacobi',
          FINISHERS: this.tuning.cooperates ? FINISHERS : 1,
          SUM_COUNT: sums.count,
        },
        bindings: { row: equation.row, solve: { number }, partialSums: sums.folded },
      });

    const hasTerrain = this.problem.rest !== undefined;
    const folder = hasTerrain ? 'terrain' : 'iterative';
    const opening = [overGrid(`${folder}/linearise`), overGrid(`${folder}/residual`, fields.pi), decide('linearised')];
    const rest = [
      ...(hasTerrain ? [overGrid('terrain/measure', fields.search, 'weigh_gradient')] : []),
      overGrid(`${folder}/measure`, fields.search),
      ...sums.folds,
      decide('measured'),
      overGrid('iterative/update'),
      decide('updated'),
    ];
    const iteration = memoised((role: FourierRole) => [
      ...(solver === 'fft' ? this.fourier(role).dispatches({ row: equation.row }) : []),
      ...rest,
    ]);
    const takesUp = hasTerrain && this.problem.gas.mach > 0;
    const closing = [
      // Over terrain only the true residual can end a solve.
      ...(hasTerrain ? opening : []),
      decide('close'),
      ...(takesUp ? [overGrid('terrain/residual', null, 'take_up')] : []),
      ...this.restoringMasses(equation.stage),
    ];
    return ({ newtonSteps, iterations }) => {
      const linear = Array.from({ length: iterations[number] }, (_, i) =>
        iteration(i < damped ? 'damped' : 'plain'),
      ).flat();
      return [...repeated([...opening, ...linear], newtonSteps), ...closing];
    };
  }
}
