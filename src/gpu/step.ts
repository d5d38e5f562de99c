import { cellCount, threeAxes, type Grid } from '../model/grid';
import type { LinearSolver, Problem } from '../scheme/solver';
import type { Room } from './budget';
import type { Tuning } from './device/tuning';
import type { Constants } from './device/wgsl';
import { lazy, type Bindings, type Dispatch, type Workspace } from './device/workspace';
import { PressureKernels } from './pressure';
import { ForceBuffers } from './sources';
import { needed, planStages, type Operation, type Share, type StagePlan } from './stage-plan';
import { CELLS_WORTH_COMPILING_FOR, cutIntoRuns } from './strips';
import { TracerKernels } from './tracers';

/** The bindings of shaders/step/later-stages.wgsl. */
const LATER_SLOTS = 4;

const RUN_KINDS = {
  start: 'consecutive',
  advect: 'abreast',
  'advect-wide': 'consecutive',
  sources: 'consecutive',
  correct: 'sublattice',
} as const;

type Part = Dispatch | ((room: Room) => Dispatch[]);

/** Dispatches a kernel of shaders/step on a stage, so that it adds its term to these later stages. */
type Sharing = (
  shader: keyof typeof RUN_KINDS,
  shares: Share[],
  constants?: Constants,
  bindings?: Bindings,
) => Dispatch[];

export function stateBytes(grid: Grid): number {
  return 4 * (grid.cells.length + 1) * cellCount(grid);
}

/** The dispatches of one IMEX step. Wⁿ and Wⁿ⁺¹ swap their two buffers with the parity of the step. */
export class StepKernels {
  readonly tracers?: TracerKernels;
  readonly forces?: ForceBuffers;
  private readonly plan: StagePlan;
  private readonly states: GPUBuffer[];
  private readonly pressure?: PressureKernels;
  private readonly parts = new Map<string, Part[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    const { grid, tableau, force } = problem;
    this.plan = planStages(tableau);
    this.states = Array.from({ length: this.plan.buffers }, () => workspace.allocate('state', stateBytes(grid)));
    if (!problem.explicitSound) this.pressure = new PressureKernels(workspace, grid, tuning, problem.pressureSolver);
    if (problem.tracers.length > 0) this.tracers = new TracerKernels(workspace, problem, tuning);
    const times = this.plan.operations.flatMap((operation) => (operation.kind === 'explicit' ? [operation.time] : []));
    this.forces = force && new ForceBuffers(workspace, force, times);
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
      const [buffers, finished] = [this.buffersFor(steps), this.stateAfter(steps + 1)];
      const flow = this.plan.operations.flatMap((operation) => this.operate(operation, buffers, solver));
      const tracers =
        this.tracers?.dispatches(
          steps,
          this.plan.stageBuffers.map((buffer) => buffers[buffer]),
          finished,
        ) ?? [];
      this.parts.set(key, [...flow, ...tracers, this.survey(finished), this.decide('end_step')]);
    }
    return this.parts.get(key)!.flatMap((part) => (typeof part === 'function' ? part(room) : part));
  }

  private buffersFor(steps: number): GPUBuffer[] {
    const { states } = this;
    return steps % 2 === 0 ? states : [states[states.length - 1], ...states.slice(1, -1), states[0]];
  }

  private operate(operation: Operation, buffers: GPUBuffer[], solver: LinearSolver): Part[] {
    const stage = buffers[operation.buffer];
    const sharing = this.sharingFrom(stage, buffers);
    const { shares } = operation;
    if (operation.kind === 'start')
      return sharing('start', shares, { STARTS_STAGES: true, USES_PRESSURE: needed(shares).length > 0 });
    if (operation.kind === 'explicit') return this.explicitTerms(operation, sharing);

    const { diagonal, startWeight } = operation;
    const pressure = this.pressure!;
    const row = this.workspace.uniform(this.workspace.struct('pressure/equation', 'Row'), { diagonal, startWeight });
    const [afterFourier, afterNewton] = [true, false].map((FOURIER_ONLY) =>
      lazy(() => sharing('correct', shares, { FOURIER_ONLY }, { ...pressure.fields, row })),
    );
    return [
      pressure.solve({ stage, start: startWeight === 0 ? null : buffers[0], row }, solver),
      ({ newtonSteps }) => (newtonSteps === 0 ? afterFourier() : afterNewton()),
    ];
  }

  private explicitTerms(
    { shares, startsStages, time }: Extract<Operation, { kind: 'explicit' }>,
    sharing: Sharing,
  ): Dispatch[] {
    const { grid, shocks, viscosity, wallVelocity } = this.problem;
    const advection = sharing(grid.highOrder || shocks ? 'advect-wide' : 'advect', shares, {
      STARTS_STAGES: startsStages,
    });
    if (viscosity === 0 && !this.forces) return advection;
    const constants = {
      VISCOUS: viscosity > 0,
      NO_SLIP: threeAxes(grid.boundary, 'periodic').map((boundary) => boundary === 'no-slip'),
    };
    const walls = { velocities: wallVelocity.flat().flatMap((velocity) => [...threeAxes(velocity, 0), 0]) };
    return [
      ...advection,
      ...sharing('sources', needed(shares), constants, { walls, force: this.forces?.after(time) ?? null }),
    ];
  }

  private sharingFrom(stage: GPUBuffer, buffers: GPUBuffer[]): Sharing {
    return (shader, allShares, constants, bindings) => {
      const runs = cutIntoRuns(this.problem.grid, this.tuning, RUN_KINDS[shader]);
      const specialised = cellCount(this.problem.grid) >= CELLS_WORTH_COMPILING_FOR;
      // A kernel is repeated if it has more later stages than bindings for them.
      const repeats = Math.max(1, Math.ceil(allShares.length / LATER_SLOTS));
      return Array.from({ length: repeats }, (_, i) => {
        const shares = allShares.slice(LATER_SLOTS * i, LATER_SLOTS * (i + 1));
        const later = Array.from({ length: LATER_SLOTS }, (_, slot) => [
          `later${slot}`,
          shares[slot] ? buffers[shares[slot].buffer] : null,
        ]);
        const uniform = {
          weights: shares.map(({ weight }) => weight),
          laterCount: shares.length,
          startsStages: Number(constants?.STARTS_STAGES ?? 0),
        };
        const counts = specialised
          ? { SPECIALISED: true, LATER_COUNT: shares.length, STARTS_STAGES: uniform.startsStages === 1 }
          : { SPECIALISED: false, LATER_COUNT: Math.min(LATER_SLOTS, buffers.length - 1), STARTS_STAGES: false };
        return this.workspace.dispatch({
          shader: `step/${shader}`,
          invocations: runs.invocations,
          constants: { ...runs.constants, COMPLETES_STAGE: i === repeats - 1, ...constants, ...counts },
          bindings: {
            stage,
            shares: uniform,
            ...Object.fromEntries(later),
            ...bindings,
          },
        });
      });
    };
  }
}
