import { range } from 'd3-array';
import type { Field } from '../../common/field';
import { hasLinearEnthalpy } from '../../model/enthalpy';
import type { WholeState } from '../../model/fields';
import { layoutOf, padded } from '../../model/layout';
import { recordLength } from '../../model/records';
import { cleanValue } from '../../model/units';
import { explicitDiffusivities } from '../../scheme/diffusion';
import { isUniform, type Problem } from '../../scheme/problem';
import { STAGES, stagesOf, type Stage } from '../../scheme/stages';
import { refuseOtherSources, restoringSteps } from '../../scheme/staggered';
import type { Queue } from '../device/queue';
import type { StructValues } from '../device/struct';
import { readPlanes, writePlanes } from '../device/transfer';
import type { Constants } from '../device/wgsl';
import type { Bindings, Dispatch, Launch, Workspace } from '../device/workspace';
import { EllipticSolver } from '../elliptic/solver';
import { repeated } from '../step/budget';
import { RecordKernels } from '../step/records';
import { Stepper, type Part } from '../step/stepper';
import { cutIntoStrips } from '../step/strips';
import { ImplicitDiffusion } from './diffusion';
import { CELLS, EVERYTHING, FACES, Kernels } from './kernels';
import { listCrossings, listPoints, listSealed, listWalls } from './lists';
import { allocateFields, uploadMesh, withLongStrips } from './mesh';
import { Movers } from './movers';
import { SideKernel } from './sides';
import { Tiles } from './tiles';

const uniformOf = (stage: Stage): StructValues => ({
  ...stage,
  isLast: Number(stage.isLast),
  solves: Number(stage.solves),
});

/** The dispatches of src/cpu/staggered/stepper.ts. */
export class StaggeredStepper extends Stepper {
  readonly records?: RecordKernels;
  readonly movers?: Movers;
  /** Those of even and of odd steps, and one for the odd stages. */
  private readonly flows: GPUBuffer[];
  private readonly kernels: Kernels;
  private readonly diffusion: ImplicitDiffusion;
  private readonly limits: GPUBuffer;
  private readonly elliptic: EllipticSolver;
  private readonly sides: SideKernel;
  private readonly tiles: Tiles;
  private readonly walls: ReturnType<typeof listWalls>;
  private readonly sealed: ReturnType<typeof listSealed>;
  private readonly points: ReturnType<typeof listPoints>;

  constructor(
    workspace: Workspace,
    problem: Problem,
    queue: Queue,
    private readonly masses: Field,
  ) {
    super(workspace, problem, queue, 2);
    refuseOtherSources(problem);
    this.kernels = new Kernels(workspace, problem, withLongStrips(queue.tuning));
    Object.assign(workspace.shared, uploadMesh(workspace, problem));
    this.tiles = new Tiles(workspace, problem);
    this.flows = [0, 1, 2].map(() => allocateFields(workspace, problem, 'flow'));
    this.limits = allocateFields(workspace, problem, 'limits');
    this.elliptic = new EllipticSolver(workspace, problem, this.kernels.tuning);
    this.diffusion = new ImplicitDiffusion(this.kernels, problem, this.elliptic);
    this.sides = new SideKernel(workspace, problem, this.clock);
    this.walls = listWalls(workspace, problem, cutIntoStrips(problem, this.kernels.tuning, 'consecutive').invocations);
    if (problem.movers.length > 0) this.movers = new Movers(this.kernels, problem, this.clock, this.walls.sums);
    this.sealed = listSealed(workspace, problem, masses);
    this.points = listPoints(workspace, problem);
    if (recordLength(problem) > 0) this.records = new RecordKernels(workspace, problem, this.walls.sums);
  }

  /** All flows get it, as no kernel writes what never changes. */
  override write(state: WholeState, steps: number): void {
    super.write(state, steps);
    const { velocity, enthalpy, owed, sideMemory, culverts } = state.staggered!;
    const layout = layoutOf(this.problem);
    const fields = [...velocity, enthalpy, owed, ...(state.tracers ?? []).map((tracer) => padded(layout, tracer))];
    for (const flow of this.flows) writePlanes(this.workspace.device, flow, fields, layout.count);
    this.sides.writeMemory(sideMemory);
    this.movers?.write(state.staggered!);
    writePlanes(this.workspace.device, this.points.flows, [culverts, culverts], culverts.length);
  }

  override async read(steps: number): Promise<WholeState<Float32Array>> {
    const { cells, count } = layoutOf(this.problem);
    const velocity = await readPlanes(this.queue, this.flows[steps % 2], count, cells.length + 2);
    const [enthalpy, owed] = velocity.splice(cells.length);
    const sideMemory = await this.sides.readMemory(this.queue, steps);
    const masses = Float32Array.from(this.masses);
    const pipes = this.problem.wetting?.culverts.length ?? 0;
    const [culverts] = await readPlanes(this.queue, this.points.flows, pipes, 1, (steps % 2) * pipes);
    const ofMovers = (await this.movers?.read(this.queue, steps)) ?? {
      springs: new Float32Array(),
      poses: new Float32Array(),
    };
    return {
      ...(await super.read(steps)),
      staggered: { velocity, enthalpy, owed, sideMemory, masses, culverts, ...ofMovers },
    };
  }

  override prepare(): Dispatch[] {
    const [latest, sought] = this.flows;
    return this.diffusion.prepare({ latest, sought, stage: uniformOf(STAGES[0]) });
  }

  survey(steps: number): Dispatch[] {
    // The state that the host wrote stays as it is. The next one has room for what the survey reads.
    return [
      ...this.tiles.activateAll(),
      ...(this.movers ? [this.movers.immerse(this.flows[steps % 2], steps)] : []),
      ...this.flows.flatMap((flow) => this.complete(flow, true)),
      ...this.surveyInto(this.flows[steps % 2], steps + 1),
      ...this.surveyPoints(steps),
    ];
  }

  splat(steps: number, launch: Omit<Launch, 'shader'>): Dispatch[] {
    const flow = this.flows[steps % 2];
    const touch = this.workspace.dispatch({
      ...launch,
      shader: 'staggered/splats',
      bindings: { ...launch.bindings, flow },
    });
    return [touch, ...this.tiles.activateAll(), ...this.complete(flow), this.centre(flow, steps)];
  }

  protected partsOf(steps: number): Part[] {
    const start = this.flows[steps % 2];
    const finished = this.flows[(steps + 1) % 2];
    const spare = this.flows[2];
    const flows = [start, spare, finished, spare, finished];
    return [
      ...this.sides.evaluate(),
      ...(this.movers?.move('begin', steps, this.records!.buffer) ?? []),
      ...stagesOf(this.problem).flatMap((stage) =>
        this.stageOf(steps, stage, { start, latest: flows[stage.number - 1], sought: flows[stage.number] }),
      ),
      ...this.surveyInto(finished, steps + 1),
      ...this.surveyPoints(steps + 1),
      ...this.recordSections(finished),
      ...this.tiles.follow(finished),
    ];
  }

  protected override afterRecords(steps: number): Dispatch[] {
    return [
      ...(this.movers?.move('finish', steps, this.records!.buffer) ?? []),
      ...this.sides.follow(steps, this.records),
    ];
  }

  private stageOf(steps: number, stage: Stage, flows: Record<'start' | 'latest' | 'sought', GPUBuffer>): Part[] {
    const { problem, sealed, walls } = this;
    const moment = stage.number - 1;
    const bindings = {
      ...{
        ...flows,
        ...this.elliptic.fields,
        ...this.held.bindingsAt(moment),
        flow: flows.sought,
        limits: this.limits,
      },
      stage: uniformOf(stage),
      force: this.sources.bufferOf('force'),
      roughness: this.sources.bufferOf('manning'),
      records: this.records?.buffer ?? null,
      exchanged: this.marks?.exchanged ?? null,
    };
    // The time that SwiftShader takes to compile grows steeply with a kernel's length, so in 3D and in water each axis has its own.
    const { length } = problem.grid.cells;
    const AXES = length < 3 && !problem.wetting ? length : 1;
    const momentum = range(0, length, AXES).map((FIRST_AXIS) => ({ FIRST_AXIS, AXES }));
    const moving = problem.tracerBounds.flatMap((bounds, number) =>
      (stage.isLast ? [1, 0] : [0]).map((findsLimits) =>
        this.kernels.over(CELLS, 'tracers', {
          ...bindings,
          tracer: {
            ...bounds,
            number,
            findsLimits,
            diffusivity: explicitDiffusivities(problem)[number],
            clean: cleanValue(problem.units, number),
          },
        }),
      ),
    );
    const restoring = (): Dispatch[] => [
      ...this.kernels.over(sealed, 'masses:weigh', { ...bindings, partialSums: sealed.sums.partial }),
      ...sealed.sums.folds,
      ...this.kernels.over(sealed, 'masses:restore', { ...bindings, totals: sealed.sums.folded }),
    ];
    return [
      ...(problem.sources.some(({ law }) => law) ? [this.centre(flows.latest, steps + 1)] : []),
      ...this.sources.evaluate(
        moment,
        { stage: this.stateAfter(steps + 1), tracers: this.tracers },
        this.tracerStart(steps + 1),
      ),
      ...this.supply(steps, stage, bindings),
      ...(this.movers?.place(steps, stage, bindings) ?? []),
      ...this.sides.shareOut(stage, bindings),
      ...this.sides.impose(steps, bindings),
      ...(problem.isTurbulent ? [this.kernels.over(CELLS, 'eddies:forces', bindings)] : []),
      ...momentum.map((constants) =>
        this.kernels.over(FACES, problem.wetting ? 'water-momentum' : 'momentum', bindings, constants),
      ),
      ...this.diffusion.ofVelocity(stage, bindings),
      ...(stage.solves ? [this.balance(moment, bindings)] : []),
      ...(stage.isLast && problem.wetting ? this.drain(bindings) : []),
      ...moving,
      ...(stage.isLast ? [this.kernels.over(CELLS, problem.wetting ? 'draining:settle' : 'masses:owe', bindings)] : []),
      ...(stage.isLast ? repeated(restoring(), restoringSteps(problem)) : []),
      ...this.complete(flows.sought),
      ...this.diffusion.ofTracers(stage, bindings),
      ...(stage.weight === 0 ? [] : this.kernels.over(walls, 'forces', bindings)),
      ...(stage.weight === 0 ? [] : (this.movers?.addLoads(steps, stage, bindings) ?? [])),
    ];
  }

  /** Gives a stage the ψ and the velocity that balance its mass. */
  private balance(moment: number, bindings: Bindings): Part {
    const linearise = this.kernels.over(CELLS, 'pressure:linearise', bindings);
    const correct = this.kernels.over(FACES, 'pressure:correct', bindings);
    return this.elliptic.solve(moment, linearise, correct, hasLinearEnthalpy(this.problem.gas));
  }

  /** What rain, springs and culverts give to each cell. */
  private supply(steps: number, stage: Stage, bindings: Bindings): Dispatch[] {
    const rain = this.sources.bufferOf('rain');
    const springs = this.sources.bufferOf('springs');
    const isPiped = stage.number === 1 && this.problem.wetting?.culverts.length;
    return [
      ...(rain ? [this.kernels.over(CELLS, 'supplies:rain', { ...bindings, given: rain }, this.pointCounts)] : []),
      ...(springs
        ? this.kernels.over(this.points, 'supplies:add_springs', { ...bindings, given: springs }, this.pointCounts)
        : []),
      ...(isPiped
        ? this.kernels.over(
            this.points,
            'supplies:pipe',
            { ...bindings, turn: { parity: steps % 2 } },
            this.pointCounts,
          )
        : []),
    ];
  }

  private surveyPoints(steps: number): Dispatch[] {
    const bindings = { start: this.flows[steps % 2], turn: { parity: steps % 2 } };
    return this.kernels.over(this.points, 'supplies:survey', bindings, this.pointCounts);
  }

  private get pointCounts(): Constants {
    const { springs = [], culverts = [] } = this.problem.wetting ?? {};
    return { SPRINGS: springs.length, CULVERTS: culverts.length, RECORD_LENGTH: this.records?.length ?? 0 };
  }

  /** Cuts the masses that a step of water moves. */
  private drain(bindings: Bindings): Dispatch[] {
    return [
      this.kernels.over(CELLS, 'draining:share_held', bindings),
      ...(this.problem.tracers.length === 0 ? [this.kernels.over(CELLS, 'draining:share_promised', bindings)] : []),
    ];
  }

  private recordSections(flow: GPUBuffer): Dispatch[] {
    const crossings = listCrossings(this.workspace, this.problem);
    const constants = { ...this.pointCounts, SECTIONS: crossings.invocations };
    return this.kernels.over(crossings, 'sections', { flow, records: this.records?.buffer ?? null }, constants);
  }

  /** Finds what follows from a flow's velocity and ψ. A uniform density keeps the sections that it had at first. */
  private complete(flow: GPUBuffer, isFirst = false): Dispatch[] {
    return [
      ...(hasLinearEnthalpy(this.problem.gas) ? [] : [this.kernels.over(EVERYTHING, 'flow:densities', { flow })]),
      ...(isFirst || !isUniform(this.problem) ? [this.kernels.over(FACES, 'flow:sections', { flow })] : []),
    ];
  }

  /** Writes a flow as the state after so many steps. */
  private centre(flow: GPUBuffer, steps: number): Dispatch {
    const turn = { tracerStart: this.tracerStart(steps) };
    return this.kernels.over(CELLS, 'flow:centre', {
      flow,
      centred: this.stateAfter(steps),
      tracers: this.tracers,
      turn,
    });
  }

  private surveyInto(flow: GPUBuffer, steps: number): Dispatch[] {
    return [
      ...(this.movers ? [this.kernels.over(CELLS, 'shown-movers', { flow })] : []),
      this.centre(flow, steps),
      ...(this.problem.isTurbulent ? [this.kernels.over(CELLS, 'eddies:viscosity', { latest: flow })] : []),
      this.kernels.over(CELLS, 'survey', { latest: flow, roughness: this.sources.bufferOf('manning') }),
      ...this.sources.survey({ stage: this.stateAfter(steps), tracers: this.tracers }, this.tracerStart(steps)),
    ];
  }
}
