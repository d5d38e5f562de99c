import { range } from 'd3-array';
import { memoised } from '../common/memoised';
import { cellCount, type Grid } from '../model/grid';
import { isPlainBox } from '../model/model';
import { openFaceCount } from '../model/openings';
import { recordLength } from '../model/probes';
import { sideTimes } from '../scheme/open-sides';
import { pushesExplicitly, type LinearSolver, type Problem } from '../scheme/problem';
import { AverageKernel } from './averages';
import type { Allowance } from './budget';
import { structOf } from './device/struct';
import type { Tuning } from './device/tuning';
import type { Bindings, Dispatch, Launch, Workspace } from './device/workspace';
import { Clock } from './formulas/clock';
import { CELL_MARKS, Geometry } from './geometry';
import { IterativeKernels } from './iterative';
import { laterStages } from './later-stages';
import { OpeningKernel } from './openings';
import { PressureKernels, type PressureSolve } from './pressure';
import { RecordKernels } from './records';
import { writeStencils } from './sides';
import { SourceKernel } from './sources';
import { needed, planStages, type Operation, type Share, type StagePlan } from './stage-plan';
import { CELLS_WORTH_COMPILING_FOR, cutIntoStrips } from './strips';
import { TracerKernels } from './tracers';

/**
 * How each kernel of shaders/step that adds to later stages cuts up the grid, and how many of them it can bind at once:
 * WebGPU promises only eight buffers a kernel, and the geometry of a domain takes one more.
 */
const KERNELS = {
  start: { strips: 'consecutive', slots: 4 },
  advect: { strips: 'abreast', slots: 4 },
  'advect-skew': { strips: 'abreast', slots: 4 },
  'advect-wide': { strips: 'consecutive', slots: 4 },
  sources: { strips: 'consecutive', slots: 4 },
  rim: { strips: undefined, slots: 4 },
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
  readonly clock: Clock;
  readonly tracers?: TracerKernels;
  readonly sources: SourceKernel;
  readonly openings?: OpeningKernel;
  readonly records?: RecordKernels;
  readonly averages?: AverageKernel;
  private readonly plan: StagePlan;
  private readonly states: GPUBuffer[];
  private readonly geometry?: Geometry;
  private readonly pressure?: PressureSolve;
  private readonly parts = new Map<string, Part[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    const { grid, tableau } = problem;
    this.plan = planStages(tableau);
    this.states = Array.from({ length: this.plan.buffers }, () => workspace.allocate('state', stateBytes(grid)));
    if (!isPlainBox(problem)) this.geometry = new Geometry(workspace, problem);
    Object.assign(workspace.shared, this.geometry?.bindingsAt(0));
    if (!problem.explicitSound)
      this.pressure = new (this.geometry ? IterativeKernels : PressureKernels)(workspace, problem, tuning);
    const clock = (this.clock = new Clock(workspace, problem));
    if (problem.tracers.length > 0) this.tracers = new TracerKernels(workspace, problem, tuning, clock);
    this.sources = new SourceKernel(workspace, problem, clock);
    if (openFaceCount(problem) > 0) this.openings = new OpeningKernel(workspace, problem, clock);
    if (recordLength(problem) > 0) this.records = new RecordKernels(workspace, problem);
    if (problem.averageFrom !== undefined) this.averages = new AverageKernel(workspace, problem, tuning);
  }

  /** The buffer that holds the solution when `steps` have been taken. */
  stateAfter(steps: number): GPUBuffer {
    return this.buffersFor(steps)[0];
  }

  /** Of the solution when `steps` have been taken. Its cells may have been surveyed `inPassing`. */
  survey(steps: number, inPassing = false): Dispatch[] {
    const [stage, { tracers }] = [this.stateAfter(steps), this];
    const launch = { shader: 'step/survey', ...cutIntoStrips(this.problem, this.tuning, 'scan'), bindings: { stage } };
    return [
      ...(inPassing ? [] : [this.workspace.dispatch(launch)]),
      ...this.sources.survey({ stage, tracers: tracers?.buffer ?? null }, tracers?.start(0, steps) ?? 0),
    ];
  }

  /** Runs one entry point of the step's controller. */
  decide(entryPoint: string): Dispatch {
    return this.workspace.dispatch({ shader: 'step/controller', entryPoint, invocations: 1, ...this.clock.launch });
  }

  /** The dispatches of the next step, when `steps` have been taken. */
  dispatches(steps: number, solver: LinearSolver, allowance: Allowance, isAveraged = false): Dispatch[] {
    const key = `${solver} ${steps % 2} ${isAveraged}`;
    if (!this.parts.has(key)) this.parts.set(key, this.partsOf(steps, solver, isAveraged));
    return this.parts.get(key)!.flatMap((part) => (typeof part === 'function' ? part(allowance) : part));
  }

  private partsOf(steps: number, solver: LinearSolver, isAveraged: boolean): Part[] {
    const { plan, openings, tracers, records, averages } = this;
    const [buffers, finished] = [this.buffersFor(steps), this.stateAfter(steps + 1)];
    const stages = plan.stageBuffers.map((buffer) => this.bindingsOf(buffer, buffers));
    const withSources = (bindings: Bindings, k: number): Pick<Launch, 'generated' | 'bindings'> => {
      const launch = this.sources.launch(k, 'runs', ['viscosity']);
      return { ...launch, bindings: { ...bindings, ...launch.bindings } };
    };
    // A force may name the tracers, so those of a stage are brought up to date before its explicit terms.
    let moved = 0;
    const moveTracersTo = (stage: number): Dispatch[] =>
      range(moved, (moved = stage)).flatMap((k) => tracers?.move(steps, k, stages[k], finished) ?? []);
    const prepare = ({ kind, buffer }: Operation): Dispatch[] => {
      if (kind !== 'explicit') return [];
      const [k, flow] = [
        plan.stageBuffers.indexOf(buffer),
        { stage: buffers[buffer], tracers: tracers?.buffer ?? null },
      ];
      return [...moveTracersTo(k), ...this.sources.evaluate(k, flow, tracers?.startInStage(k, steps) ?? 0)];
    };
    return [
      ...(openings?.dispatches(buffers[0], steps) ?? []),
      ...(this.geometry?.slipDispatches(buffers[0]) ?? []),
      ...(tracers?.diffusion.dispatches() ?? []),
      ...plan.operations.flatMap((operation) => [...prepare(operation), ...this.operate(operation, buffers, solver)]),
      ...moveTracersTo(stages.length),
      ...(records?.dispatches(
        stages.map(withSources),
        finished,
        tracers?.buffer ?? null,
        tracers?.start(0, steps + 1) ?? 0,
      ) ?? []),
      ...this.survey(steps + 1, this.surveysInPassing),
      this.decide('end_step'),
      ...(isAveraged ? [averages!.dispatch(buffers[0], finished, tracers?.buffer ?? null)] : []),
    ];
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

  /** The state in buffer number `own`, and the sides as that stage meets them. */
  private bindingsOf(own: number, buffers: GPUBuffer[]): Bindings & { stage: GPUBuffer } {
    const share = sideTimes(this.problem)[this.plan.stageBuffers.indexOf(own)] ?? 0;
    return { ...this.geometry?.bindingsAt(share), stage: buffers[own] };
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
    const solves = this.plan.operations.filter(({ kind }) => kind === 'solve');
    const start = startWeight === 0 ? null : buffers[0];
    return [
      pressure.solve(
        { ...this.bindingsOf(buffer, buffers), start, row, guess: buffers[buffer - 1] },
        solver,
        solves.indexOf(operation),
      ),
      ({ newtonSteps }) => (newtonSteps === 0 ? afterFourier() : afterNewton()),
    ];
  }

  /** The kernels over the grid take it for an empty box. They leave the cells for which that is wrong to step/rim. */
  private explicitTerms({ shares, buffer }: Operation, sharing: Sharing): Dispatch[] {
    const { stencil, shocks, sources, rest } = this.problem;
    const [stage, slides] = [this.plan.stageBuffers.indexOf(buffer), !shocks && !rest];
    const inBox = ({ generated, bindings }: Pick<Launch, 'generated' | 'bindings'> = {}): Parameters<Sharing>[2] => ({
      constants: { SKIPPED: CELL_MARKS.SOLID | CELL_MARKS.RIM },
      generated: { ...writeStencils(this.problem, 'box'), ...generated },
      bindings,
    });
    const rim = this.geometry?.rim.count
      ? sharing('rim', shares, this.sources.launch(stage, 'runs', ['viscosity']))
      : [];
    // The kernel of the fast preset takes the sources in its one pass.
    if (stencil.flux === 'skew' && slides)
      return [...sharing('advect-skew', shares, inBox(this.sources.launch(stage, 'box', ['viscosity']))), ...rim];
    const added = needed(shares).map((share) => ({ ...share, starts: false }));
    return [
      ...sharing(stencil.flux === 'muscl' && slides ? 'advect' : 'advect-wide', shares, inBox()),
      ...(sources.length > 0 ? sharing('sources', added, inBox(this.sources.launch(stage, 'box'))) : []),
      ...rim,
      ...(pushesExplicitly(this.problem) ? sharing('start', added, { constants: { USES_PRESSURE: true } }) : []),
    ];
  }

  private sharingFrom(own: number, buffers: GPUBuffer[]): Sharing {
    const { geometry } = this;
    return (shader, shares, { constants, generated, bindings } = {}) => {
      const kernel = KERNELS[shader];
      const slots = kernel.slots - (geometry ? 1 : 0);
      const strips = kernel.strips
        ? cutIntoStrips(this.problem, this.tuning, kernel.strips)
        : { invocations: geometry!.rim.count, constants: {} };
      const most = Math.max(...this.plan.operations.map((operation) => operation.shares.length));
      // With one later stage at a time there are few kernels, however they are written.
      const isSpecialised =
        shader !== 'rim' && (cellCount(this.problem.grid) >= CELLS_WORTH_COMPILING_FOR || most === 1);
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
          bindings: {
            ...this.bindingsOf(own, buffers),
            ...(geometry && { rim: geometry.rim }),
            ...bindings,
            ...later.bindings,
          },
        });
      });
    };
  }
}
