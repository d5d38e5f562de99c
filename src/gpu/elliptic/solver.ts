import { memoised } from '../../common/memoised';
import { hierarchyOf, type Hierarchy, type Unknown } from '../../scheme/elliptic';
import type { Problem } from '../../scheme/problem';
import { STAGES } from '../../scheme/stages';
import type { Tuning } from '../device/tuning';
import type { Constants } from '../device/wgsl';
import type { Dispatch, Workspace } from '../device/workspace';
import { repeated, type Allowance } from '../step/budget';
import { cutIntoStrips } from '../step/strips';
import { FINISHERS, Sums } from '../step/sums';
import { cycleOn, levelConstants, levelValues } from './multigrid';

/** The buffers of shaders/elliptic, with their sizes in bytes. */
export function ellipticFields(hierarchy: Hierarchy): [string, number][] {
  const [{ cells, count }] = hierarchy.levels;
  const vectors = ['solution', 'product', 'direction', 'directionProduct'];
  return [
    ['levels', 4 * ((3 + cells.length) * levelValues(hierarchy) + count)],
    ['coarseDiagonals', 4 * Math.max(1, levelValues(hierarchy) - count)],
    ...vectors.map((name): [string, number] => [name, 4 * count]),
  ];
}

/** Orders the kernels of shaders/elliptic: Newton's method round conjugate gradients round the multigrid. */
export class EllipticSolver {
  readonly fields: Record<string, GPUBuffer>;
  /** For the kernels that set up its equation. */
  readonly constants: Constants;
  private readonly hierarchy: Hierarchy;
  /** With a cell for each unknown. */
  private readonly problem: Problem;
  private readonly sums: Sums;

  /** The dispatches of an iteration that are the same in every solve: before its sums are finished, and after. */
  private readonly passes = memoised(() => {
    const { workspace, problem, tuning, fields, sums } = this;
    const { invocations, constants } = cutIntoStrips(problem, tuning, 'sublattice');
    const [measure, update] = ['measure', 'update'].map((entryPoint) =>
      workspace.dispatch({
        shader: 'elliptic/conjugate-gradients',
        entryPoint,
        invocations,
        constants: { ...constants, ...this.constants, CELLS: this.constants.UNKNOWNS },
        bindings: { ...fields, partialSums: sums.partial },
      }),
    );
    return { before: [...cycleOn(workspace, this.hierarchy, tuning, fields), measure, ...sums.folds], update };
  });

  constructor(
    private readonly workspace: Workspace,
    problem: Problem,
    private readonly tuning: Tuning,
    unknown?: Unknown,
  ) {
    this.hierarchy = hierarchyOf(problem, unknown);
    this.constants = levelConstants(this.hierarchy);
    this.problem = { ...problem, grid: { ...problem.grid, cells: this.hierarchy.levels[0].cells } };
    this.fields = Object.fromEntries(
      ellipticFields(this.hierarchy).map(([name, bytes]) => [name, workspace.allocate(name, bytes)]),
    );
    this.sums = new Sums(workspace, this.problem, tuning);
  }

  /** The step's solve of this `number`. `linearise` sets up the equation in `levels`, and `correct` takes up its `solution`. */
  solve(
    number: number,
    linearise: Dispatch,
    correct: Dispatch,
    isLinear: boolean,
  ): (allowance: Allowance) => Dispatch[] {
    const [linearised, measured, updated, close] = ['linearised', 'measured', 'updated', 'close'].map((entryPoint) =>
      this.workspace.dispatch({
        shader: 'elliptic/controller',
        entryPoint,
        invocations: 1,
        constants: {
          FINISHERS: this.tuning.cooperates ? FINISHERS : 1,
          SUM_COUNT: this.sums.count,
          IS_LINEAR: isLinear,
          PRESSURE_SOLVES: STAGES.length,
        },
        bindings: { solve: { number }, partialSums: this.sums.folded },
      }),
    );
    const { before, update } = this.passes();
    return ({ newtonSteps, iterations }) => {
      const step = [
        linearise,
        linearised,
        ...repeated([...before, measured, update, updated], iterations[number]),
        correct,
      ];
      return isLinear ? [...step, close] : [...repeated(step, newtonSteps), linearise, linearised, close];
    };
  }
}
