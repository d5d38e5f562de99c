import type { WholeState } from '../../model/fields';
import { cellCount } from '../../model/grid';
import type { Problem } from '../../scheme/problem';
import type { CountedSolver } from '../../scheme/solver';
import type { Queue } from '../device/queue';
import { readPlanes, writePlanes } from '../device/transfer';
import type { Dispatch, Launch, Workspace } from '../device/workspace';
import { Clock } from '../formulas/clock';
import { AverageKernel } from './averages';
import type { Allowance } from './budget';
import { MarkKernel } from './flood-marks';
import { HeldTracers } from './held-tracers';
import type { RecordKernels } from './records';
import { SourceFields } from './source-fields';
import { readState, stateBytes, writeState } from './state-layout';

/** A piece of a step: one dispatch, or those of a pressure solve, whose number depends on the allowance. */
export type Part = Dispatch | ((allowance: Allowance) => Dispatch[]);

/** Of a buffer with so many blocks, each of which has all the tracers. */
export function tracerBytes({ grid, tracers }: Problem, blocks: number): number {
  return 4 * cellCount(grid) * tracers.length * blocks;
}

/**
 * One scheme on the GPU. After each step it leaves a state of the grid and its tracers, for all that is recorded or shown.
 * Those of Wⁿ and Wⁿ⁺¹ swap their places with the parity of the step, so Wⁿ stays whole until the step has succeeded.
 */
export abstract class Stepper {
  readonly clock: Clock;
  readonly tracers: GPUBuffer | null;
  abstract readonly records?: RecordKernels;
  protected readonly sources: SourceFields;
  protected readonly held: HeldTracers;
  protected readonly marks?: MarkKernel;
  private readonly states: GPUBuffer[];
  private readonly averages?: AverageKernel;
  private readonly parts = new Map<string, Part[]>();

  constructor(
    protected readonly workspace: Workspace,
    protected readonly problem: Problem,
    protected readonly queue: Queue,
    tracerBlocks: number,
  ) {
    this.clock = new Clock(workspace, problem);
    this.states = [0, 1].map(() => workspace.allocate('state', stateBytes(problem.grid, queue.tuning)));
    this.tracers =
      problem.tracers.length > 0 ? workspace.allocate('tracers', tracerBytes(problem, tracerBlocks)) : null;
    this.held = new HeldTracers(workspace, problem, this.clock);
    this.sources = new SourceFields(workspace, problem, this.clock);
    if (problem.averageFrom !== undefined) this.averages = new AverageKernel(workspace, problem, queue.tuning);
    if (problem.water) this.marks = new MarkKernel(workspace, problem, queue.tuning);
  }

  /** What must run once, before all else. */
  prepare(): Dispatch[] {
    return [];
  }

  /** Finds the pace of the solution when `steps` have been taken, after the host has written or touched it. */
  abstract survey(steps: number): Dispatch[];

  /** Applies splats to it. `launch` has all that is the same for both schemes. */
  abstract splat(steps: number, launch: Omit<Launch, 'shader'>): Dispatch[];

  /** The stages of the next step, and the survey of their result. */
  protected abstract partsOf(steps: number, solver: CountedSolver): Part[];

  /** What needs the record of that step. */
  protected afterRecords?(steps: number): Dispatch[];

  /** The buffer that holds the solution when `steps` have been taken, laid out as shaders/common/state.wgsl says. */
  stateAfter(steps: number): GPUBuffer {
    return this.states[steps % 2];
  }

  /** The index in `tracers` at which one starts then. */
  tracerStart(steps: number, tracer = 0): number {
    return ((steps % 2) * this.problem.tracers.length + tracer) * cellCount(this.problem.grid);
  }

  /** Runs one entry point of the step's controller. */
  decide(entryPoint: string): Dispatch {
    return this.workspace.dispatch({ shader: 'step/controller', entryPoint, invocations: 1, ...this.clock.launch });
  }

  /** The dispatches of the next step, when `steps` have been taken. */
  dispatches(steps: number, solver: CountedSolver, allowance: Allowance, isAveraged = false): Dispatch[] {
    const key = `${solver} ${steps % 2} ${isAveraged}`;
    const { tracers } = this;
    const finished = this.stateAfter(steps + 1);
    if (!this.parts.has(key)) {
      this.parts.set(key, [
        ...this.held.dispatches(),
        ...this.partsOf(steps, solver),
        ...(this.records?.dispatches(finished, tracers, this.tracerStart(steps + 1)) ?? []),
        ...(this.afterRecords?.(steps) ?? []),
        this.decide('end_step'),
        ...(this.marks ? [this.marks.dispatch(this.stateAfter(steps), finished)] : []),
        ...(isAveraged ? [this.averages!.dispatch(this.stateAfter(steps), finished, tracers)] : []),
      ]);
    }
    return this.parts.get(key)!.flatMap((part) => (typeof part === 'function' ? part(allowance) : part));
  }

  write({ momentum, sigma, tracers = [], integrals, marks }: WholeState, steps: number): void {
    writeState(this.queue, this.problem.grid, this.stateAfter(steps), [...momentum, sigma]);
    writePlanes(this.workspace.device, this.tracers!, tracers, sigma.length, this.tracerStart(steps));
    this.averages?.write(integrals!);
    this.marks?.write(marks!);
  }

  async read(steps: number): Promise<WholeState<Float32Array>> {
    const { queue } = this;
    const { grid, tracers } = this.problem;
    const cells = cellCount(this.problem.grid);
    const momentum = await readState(queue, grid, this.stateAfter(steps));
    return {
      sigma: momentum.pop()!,
      momentum,
      tracers: this.tracers
        ? await readPlanes(queue, this.tracers, cells, tracers.length, this.tracerStart(steps))
        : undefined,
      integrals: await this.averages?.read(queue),
      marks: await this.marks?.read(queue),
    };
  }
}
