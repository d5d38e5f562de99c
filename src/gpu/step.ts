import { memoised } from '../common/memoised';
import { cellCount, type Grid } from '../model/grid';
import type { LinearSolver, Problem } from '../scheme/problem';
import type { Allowance } from './budget';
import { structOf } from './device/struct';
import type { Tuning } from './device/tuning';
import type { Dispatch, Launch, Workspace } from './device/workspace';
import { laterStages } from './later-stages';
import { PressureKernels } from './pressure';
import { SourceKernel } from './sources';
import { needed, planStages, type Operation, type Share, type StagePlan } from './stage-plan';
import { CELLS_WORTH_COMPILING_FOR, cutIntoStrips } from './strips';
import { TracerKernels } from './tracers';

/**
 * How each kernel of shaders/step that adds to later stages cuts up the grid, and how many of them it can bind at once:
 * WebGPU promises only eight buffers a kernel.
 */
const KERNELS = {
  start: { strips: 'consecutive', slots: 4 },
  advect: { strips: 'abreast', slots: 4 },
  'advect-skew': { strips: 'abreast', slots: 4 },
  'advect-wide': { strips: 'consecutive', slots: 4 },
  sources: { strips: 'consecutive', slots: 4 },
  correct: { strips: 'sublattice', slots: 3 },
} as const;

/** A piece of a step: one dispatch, or those of a pressure solve, whose number depends on the allowance. */
type Part = Dispatch | ((allowance: Allowance) => Dispatch[]);

/** Dispatches a kernel of shaders/step on a stage, so that it adds its term to these later stages. */
type Sharing = (
  shader: keyof typeof KERNELS,
  shares: Share[],
  launch?: Pick<Launch, 'constants' | 'generated' | 'bindings'>,
) => Dispatch[];

export function stateBytes(grid: Grid): number {
  return 4 * (grid.cells.length + 1) * cellCount(grid);
}

/** The dispatches of one IMEX step. Wⁿ and Wⁿ⁺¹ swap their two buffers with the parity of the step. */
export class StepKernels {
  readonly tracers?: TracerKernels;
  readonly sources: SourceKernel;
  private readonly plan: StagePlan;
  private readonly states: GPUBuffer[];
  private readonly pressure?: PressureKernels;
  private readonly parts = new Map<string, Part[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    const { grid, tableau } = problem;
    this.plan = planStages(tableau);
    this.states = Array.from({ length: this.plan.buffers }, () => workspace.allocate('state', stateBytes(grid)));
    if (!problem.explicitSound) this.pressure = new PressureKernels(workspace, problem, tuning);
    if (problem.tracers.length > 0) this.tracers = new TracerKernels(workspace, problem, tuning);
    this.sources = new SourceKernel(workspace, problem);
  }

  /** The buffer that holds the solution when `steps` have been taken. */
  stateAfter(steps: number): GPUBuffer {
    return this.buffersFor(steps)[0];
  }

  survey(stage: GPUBuffer): Dispatch {
    return this.workspace.dispatch({
      shader: 'step/survey',
      ...cutIntoStrips(this.problem, this.tuning, 'scan'),
      bindings: { stage },
    });
  }

  /** Runs one entry point of the step's controller. */
  decide(entryPoint: string): Dispatch {
    return this.workspace.dispatch({ shader: 'step/controller', entryPoint, invocations: 1 });
  }

  /** The dispatches of the next step, when `steps` have been taken. */
  dispatches(steps: number, solver: LinearSolver, allowance: Allowance): Dispatch[] {
    const key = `${solver} ${steps % 2}`;
    if (!this.parts.has(key)) {
      const [buffers, finished] = [this.buffersFor(steps), this.stateAfter(steps + 1)];
      const flow = this.plan.operations.flatMap((operation) => this.operate(operation, buffers, solver));
      const tracers =
        this.tracers?.dispatches(
          steps,
          this.plan.stageBuffers.map((buffer) => buffers[buffer]),
          finished,
        ) ?? [];
      this.parts.set(key, [
        ...flow,
        ...tracers,
        ...(this.surveysInPassing ? [] : [this.survey(finished)]),
        this.decide('end_step'),
      ]);
    }
    return this.parts.get(key)!.flatMap((part) => (typeof part === 'function' ? part(allowance) : part));
  }

  /** Whether the last correction of a step also surveys its result. On a small grid that kernel is not worth compiling. */
  private get surveysInPassing(): boolean {
    const last = this.plan.operations[this.plan.operations.length - 1];
    return (
      last.kind === 'solve' && last.shares.length === 0 && cellCount(this.problem.grid) >= CELLS_WORTH_COMPILING_FOR
    );
  }

  private buffersFor(steps: number): GPUBuffer[] {
    const { states } = this;
    return steps % 2 === 0 ? states : [states[states.length - 1], ...states.slice(1, -1), states[0]];
  }

  private operate(operation: Operation, buffers: GPUBuffer[], solver: LinearSolver): Part[] {
    const stage = buffers[operation.buffer];
    const sharing = this.sharingFrom(operation.buffer, buffers);
    const { shares } = operation;
    if (operation.kind === 'start')
      return sharing('start', shares, { constants: { USES_PRESSURE: needed(shares).length > 0 } });
    if (operation.kind === 'explicit') return this.explicitTerms(operation, sharing);

    const { diagonal, startWeight } = operation;
    const pressure = this.pressure!;
    const row = this.workspace.uniform(structOf('pressure/equation', 'Row'), { diagonal, startWeight });
    const ENDS_STEP = this.surveysInPassing && operation === this.plan.operations.at(-1);
    const [afterFourier, afterNewton] = [true, false].map((FOURIER_ONLY) =>
      memoised(() =>
        sharing('correct', shares, {
          constants: { FOURIER_ONLY, ENDS_STEP },
          bindings: { ...pressure.fields, ...(FOURIER_ONLY && { sigma: null }), row },
        }),
      ),
    );
    return [
      pressure.solve({ stage, start: startWeight === 0 ? null : buffers[0], row }, solver),
      ({ newtonSteps }) => (newtonSteps === 0 ? afterFourier() : afterNewton()),
    ];
  }

  private explicitTerms({ shares, time }: Extract<Operation, { kind: 'explicit' }>, sharing: Sharing): Dispatch[] {
    const { stencil, shocks, sources } = this.problem;
    // The kernel of the fast preset takes the sources in its one pass.
    if (stencil.flux === 'skew' && !shocks)
      return sharing('advect-skew', shares, this.sources.launch(time, ['viscosity']));
    const added = needed(shares).map((share) => ({ ...share, starts: false }));
    return [
      ...sharing(stencil.flux === 'muscl' && !shocks ? 'advect' : 'advect-wide', shares),
      ...(sources.length > 0 ? sharing('sources', added, this.sources.launch(time)) : []),
    ];
  }

  private sharingFrom(own: number, buffers: GPUBuffer[]): Sharing {
    return (shader, shares, { constants, generated, bindings } = {}) => {
      const { strips: kind, slots } = KERNELS[shader];
      const strips = cutIntoStrips(this.problem, this.tuning, kind);
      const most = Math.max(...this.plan.operations.map((operation) => operation.shares.length));
      // With one later stage at a time there are few kernels, however they are written.
      const isSpecialised = cellCount(this.problem.grid) >= CELLS_WORTH_COMPILING_FOR || most === 1;
      // A kernel is repeated if it has more later stages than bindings for them.
      const repeats = Math.max(1, Math.ceil(shares.length / slots));
      return Array.from({ length: repeats }, (_, i) => {
        const later = laterStages(
          shares.slice(slots * i, slots * (i + 1)),
          own,
          buffers,
          isSpecialised ? undefined : Math.min(slots, most),
        );
        return this.workspace.dispatch({
          shader: `step/${shader}`,
          invocations: strips.invocations,
          overwrites: later.overwrites,
          constants: { ...strips.constants, COMPLETES_STAGE: i === repeats - 1, ...constants },
          generated: { ...generated, ...later.generated },
          bindings: { stage: buffers[own], ...bindings, ...later.bindings },
        });
      });
    };
  }
}
