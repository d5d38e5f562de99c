import { cellCount, type Grid } from '../scheme/grid';
import type { LinearSolver, Problem } from '../scheme/solver';
import type { Room } from './budget';
import { PressureKernels } from './pressure';
import { cutIntoRuns } from './runs';
import { planStages, type Operation, type Share, type StagePlan } from './stage-plan';
import type { Tuning } from './tuning';
import type { Constants } from './wgsl';
import { lazy, type Bindings, type Dispatch, type Workspace } from './workspace';

/** The bindings of shaders/step/later-stages.wgsl. */
const LATER_SLOTS = 4;

const RUN_KINDS = { start: 'consecutive', advect: 'abreast', correct: 'sublattice' } as const;

type Part = Dispatch | ((room: Room) => Dispatch[]);

export function stateBytes(grid: Grid): number {
  return 4 * (grid.cells.length + 1) * cellCount(grid);
}

/** The dispatches of one IMEX step. Wⁿ and Wⁿ⁺¹ swap their two buffers with the parity of the step. */
export class StepKernels {
  private readonly plan: StagePlan;
  private readonly states: GPUBuffer[];
  private readonly pressure: PressureKernels;
  private readonly parts = new Map<string, Part[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    this.plan = planStages(problem.tableau);
    this.states = Array.from({ length: this.plan.buffers }, () =>
      workspace.allocate('state', stateBytes(problem.grid)),
    );
    this.pressure = new PressureKernels(workspace, problem.grid, tuning, problem.pressureSolver);
  }

  /** The buffer that holds the solution after so many steps. */
  stateAfter(steps: number): GPUBuffer {
    return this.buffersFor(steps)[0];
  }

  survey(stage: GPUBuffer): Dispatch {
    return this.workspace.dispatch({
      shader: 'step/survey',
      ...cutIntoRuns(this.problem.grid, this.tuning, 'scan'),
      bindings: { stage },
    });
  }

  decide(entryPoint: string): Dispatch {
    return this.workspace.dispatch({ shader: 'step/controller', entryPoint, invocations: 1 });
  }

  /** For the step that follows so many. */
  dispatches(steps: number, solver: LinearSolver, room: Room): Dispatch[] {
    const key = `${solver} ${steps % 2}`;
    if (!this.parts.has(key)) {
      const buffers = this.buffersFor(steps);
      const stages = this.plan.operations.flatMap((operation) => this.operate(operation, buffers, solver));
      this.parts.set(key, [...stages, this.survey(this.stateAfter(steps + 1)), this.decide('end_step')]);
    }
    return this.parts.get(key)!.flatMap((part) => (typeof part === 'function' ? part(room) : part));
  }

  private buffersFor(steps: number): GPUBuffer[] {
    const { states } = this;
    return steps % 2 === 0 ? states : [states[states.length - 1], ...states.slice(1, -1), states[0]];
  }

  private operate(operation: Operation, buffers: GPUBuffer[], solver: LinearSolver): Part[] {
    const { workspace, pressure } = this;
    const stage = buffers[operation.buffer];
    // A kernel is repeated if it has more later stages than bindings for them.
    const groups: Share[][] = [];
    do groups.push(operation.shares.slice(LATER_SLOTS * groups.length, LATER_SLOTS * (groups.length + 1)));
    while (LATER_SLOTS * groups.length < operation.shares.length);

    const sharing = (
      shader: keyof typeof RUN_KINDS,
      shares: Share[],
      constants: Constants,
      bindings?: Bindings,
    ): Dispatch => {
      const runs = cutIntoRuns(this.problem.grid, this.tuning, RUN_KINDS[shader]);
      const later = Array.from({ length: LATER_SLOTS }, (_, slot) => [
        `later${slot}`,
        shares[slot] ? buffers[shares[slot].buffer] : null,
      ]);
      return workspace.dispatch({
        shader: `step/${shader}`,
        invocations: runs.invocations,
        constants: { ...runs.constants, LATER_COUNT: shares.length, ...constants },
        bindings: {
          stage,
          shares: { weights: shares.map(({ weight }) => weight) },
          ...Object.fromEntries(later),
          ...bindings,
        },
      });
    };

    if (operation.kind !== 'solve') {
      return groups.map((shares) =>
        sharing(operation.kind, shares, {
          STARTS_STAGES: operation.startsStages,
          USES_PRESSURE: shares.some(({ weight }) => weight !== 0),
        }),
      );
    }
    const { diagonal, startWeight } = operation;
    const row = workspace.uniform(workspace.struct('pressure/equation', 'Row'), { diagonal, startWeight });
    const [afterFourier, afterNewton] = [true, false].map((FOURIER_ONLY) =>
      lazy(() =>
        groups.map((shares, i) =>
          sharing(
            'correct',
            shares,
            { FOURIER_ONLY, STARTS_STAGES: false, COMPLETES_STAGE: i === groups.length - 1 },
            { ...pressure.fields, row },
          ),
        ),
      ),
    );
    return [
      pressure.solve({ stage, start: startWeight === 0 ? null : buffers[0], row }, solver),
      ({ newtonSteps }) => (newtonSteps === 0 ? afterFourier() : afterNewton()),
    ];
  }
}
