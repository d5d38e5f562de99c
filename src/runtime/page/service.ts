import { measure, type Measurement, type Trial } from '../../../bench/measure';
import { traceStep, type StepTrace } from '../../../bench/trace/trace';
import type { Case } from '../../case/schema';
import { gpuBackend, type GpuOptions } from '../../gpu/backend';
import { describeDevice, requestDevice, type AdapterDescription } from '../../gpu/device/adapter';
import type { TuningName } from '../../gpu/device/tuning';
import type { CaseTerms, Diagnostics } from '../../model/diagnostics';
import type { WholeState } from '../../model/fields';
import type { Problem } from '../../scheme/problem';
import type { Progress, Solver } from '../../scheme/solver';

/** How far a solver has come, and its records since it was last asked. */
export type Advance = Pick<Solver, 'progress' | 'records'>;

/** What the command can ask of its page. */
export class GpuService {
  private device!: GPUDevice;
  private readonly solvers: Solver[] = [];

  async open(): Promise<AdapterDescription> {
    this.device = await requestDevice();
    return describeDevice(this.device);
  }

  async create(problem: Problem, initial: WholeState, progress: Progress, options: GpuOptions): Promise<number> {
    return this.solvers.push(await gpuBackend(this.device, options).createSolver(problem, initial, progress)) - 1;
  }

  async advance(id: number, until: number, maxSteps: number): Promise<Advance> {
    await this.solvers[id].advance(until, maxSteps);
    return this.progress(id);
  }

  async progress(id: number): Promise<Advance> {
    const { progress, records } = this.solvers[id];
    return { progress, records: records.splice(0) };
  }

  readState(id: number): Promise<WholeState> {
    return this.solvers[id].readState();
  }

  diagnose(id: number, terms: CaseTerms): Promise<Diagnostics> {
    return this.solvers[id].diagnose!(terms);
  }

  benchmark(trial: Trial): Promise<Measurement> {
    return measure(this.device, trial);
  }

  trace(definition: Case, tuning?: TuningName): Promise<StepTrace> {
    return traceStep(this.device, definition, tuning);
  }

  async dispose(id: number): Promise<void> {
    await this.solvers[id]?.dispose();
    delete this.solvers[id];
  }
}
