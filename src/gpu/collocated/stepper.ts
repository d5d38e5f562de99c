import { range } from 'd3-array';
import { memoised } from '../../common/memoised';
import { cellCount } from '../../model/grid';
import { recordLength } from '../../model/records';
import type { LinearSolver, Problem } from '../../scheme/problem';
import type { Queue } from '../device/queue';
import { structOf } from '../device/struct';
import type { Dispatch, Launch, Workspace } from '../device/workspace';
import { RecordKernels } from '../step/records';
import { stateBytes } from '../step/state-layout';
import { Stepper, type Part } from '../step/stepper';
import { CELLS_WORTH_COMPILING_FOR, cutIntoStrips } from '../step/strips';
import { laterStages } from './later-stages';
import { PressureKernels } from './pressure';
import { sourceLaunch } from './sources';
import { needed, planStages, type Operation, type Share, type StagePlan } from './stage-plan';
import { tracerBlocks, TracerKernels } from './tracers';

/**
 * How each kernel of shaders/collocated that adds to later stages cuts up the grid, and how many of them it can bind at once:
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

/** Dispatches a kernel of shaders/collocated on a stage, so that it adds its term to these later stages. */
type Sharing = (
  shader: keyof typeof KERNELS,
  shares: Share[],
  launch?: Pick<Launch, 'constants' | 'generated' | 'bindings'>,
) => Dispatch[];

/** The dispatches of one IMEX step in a plain box. */
export class CollocatedStepper extends Stepper {
  readonly records?: RecordKernels;
  private readonly plan: StagePlan;
  /** Those between Wⁿ and Wⁿ⁺¹. */
  private readonly stages: GPUBuffer[];
  private readonly pressure?: PressureKernels;
  private readonly transport?: TracerKernels;

  constructor(workspace: Workspace, problem: Problem, queue: Queue) {
    super(workspace, problem, queue, tracerBlocks(problem));
    this.plan = planStages(problem.tableau);
    this.stages = range(this.plan.buffers - 2).map(() =>
      workspace.allocate('stage', stateBytes(problem.grid, queue.tuning)),
    );
    if (!problem.explicitSound) this.pressure = new PressureKernels(workspace, problem, queue.tuning);
    if (this.tracers) this.transport = new TracerKernels(workspace, problem, queue.tuning, this);
    if (recordLength(problem) > 0) this.records = new RecordKernels(workspace, problem);
  }

  /** Its cells may have been surveyed `inPassing`. */
  survey(steps: number, inPassing = false): Dispatch[] {
    const bindings = { stage: this.stateAfter(steps), tracers: this.tracers };
    const launch = { shader: 'collocated/survey', ...cutIntoStrips(this.problem, this.queue.tuning, 'scan'), bindings };
    return [
      ...(inPassing ? [] : [this.workspace.dispatch(launch)]),
      ...this.sources.survey(bindings, this.tracerStart(steps)),
    ];
  }

  splat(steps: number, launch: Omit<Launch, 'shader'>): Dispatch[] {
    const own = {
      touched: this.stateAfter(steps),
      tracers: this.tracers,
      turn: { tracerStart: this.tracerStart(steps) },
    };
    return [
      this.workspace.dispatch({ ...launch, shader: 'collocated/splats', bindings: { ...launch.bindings, ...own } }),
    ];
  }

  protected partsOf(steps: number, solver: LinearSolver): Part[] {
    const { plan, problem, transport, tracers } = this;
    const buffers = [this.stateAfter(steps), ...this.stages, this.stateAfter(steps + 1)];
    // A force may name the tracers, so those of a stage are brought up to date before its explicit terms.
    let moved = 0;
    const moveTracersTo = (stage: number): Dispatch[] =>
      range(moved, (moved = stage)).flatMap(
        (k) => transport?.move(steps, k, { stage: buffers[plan.stageBuffers[k]], ...this.held.bindingsAt(k) }) ?? [],
      );
    const prepare = ({ kind, buffer }: Operation): Dispatch[] => {
      if (kind !== 'explicit') return [];
      const k = plan.stageBuffers.indexOf(buffer);
      const tracerStart =
        k === 0 ? this.tracerStart(steps) : (k + 1) * problem.tracers.length * cellCount(problem.grid);
      return [...moveTracersTo(k), ...this.sources.evaluate(k, { stage: buffers[buffer], tracers }, tracerStart)];
    };
    return [
      ...plan.operations.flatMap((operation) => [...prepare(operation), ...this.operate(operation, buffers, solver)]),
      ...moveTracersTo(plan.stageBuffers.length),
      ...this.survey(steps + 1, this.surveysInPassing),
    ];
  }

  /** Whether the last correction of a step also surveys its result. On a small grid that kernel is not worth compiling. */
  private get surveysInPassing(): boolean {
    const last = this.plan.operations[this.plan.operations.length - 1];
    return (
      last.kind === 'solve' && last.shares.length === 0 && cellCount(this.problem.grid) >= CELLS_WORTH_COMPILING_FOR
    );
  }

  private operate(operation: Operation, buffers: GPUBuffer[], solver: LinearSolver): Part[] {
    const { buffer, shares } = operation;
    const sharing = this.sharingFrom(buffer, buffers);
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
    const start = startWeight === 0 ? null : buffers[0];
    return [
      pressure.solve({ stage: buffers[buffer], start, row }, solver),
      ({ newtonSteps }) => (newtonSteps === 0 ? afterFourier() : afterNewton()),
    ];
  }

  private explicitTerms({ shares }: Operation, sharing: Sharing): Dispatch[] {
    const { problem } = this;
    const { stencil, shocks, sources } = problem;
    // The kernel of the fast preset takes the sources in its one pass.
    if (stencil.flux === 'skew' && !shocks)
      return sharing('advect-skew', shares, sourceLaunch(problem, this.sources, ['viscosity']));
    const added = needed(shares).map((share) => ({ ...share, starts: false }));
    return [
      ...sharing(stencil.flux === 'muscl' && !shocks ? 'advect' : 'advect-wide', shares),
      ...(sources.length > 0 ? sharing('sources', added, sourceLaunch(problem, this.sources)) : []),
    ];
  }

  private sharingFrom(own: number, buffers: GPUBuffer[]): Sharing {
    return (shader, shares, { constants, generated, bindings } = {}) => {
      const { slots } = KERNELS[shader];
      const strips = cutIntoStrips(this.problem, this.queue.tuning, KERNELS[shader].strips);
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
          shader: `collocated/${shader}`,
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
