import { watchingForLoss } from '../../gpu/device/errors';
import type { Later, Queue } from '../../gpu/device/queue';
import { Stopwatch } from '../../gpu/device/stopwatch';
import { GpuSolver } from '../../gpu/solver';
import type { Splat } from '../../model/splat';
import { soundSpeed } from '../../model/gas';
import { isStretched } from '../../model/grid';
import type { BackendSimulation } from '../../simulation';
import { BodyWatch } from './body-watch';
import { GpuObserver } from './gpu-observer';
import { addMark } from './marks';
import { atOnce, hostObserver, type Observer } from './observer';
import { takePicture, type Occasion } from './picture';
import type { Picture, Sample, View } from './protocol';
import { Reference } from './reference';

/** In milliseconds. A turn should be short enough to look smooth, and long enough that drawing is not most of it. */
const TURN = { shortest: 25, longest: 200 };

/** What a pass of the brush adds, and the most at which a body follows the pointer. */
type HandSpeeds = Record<'stir' | 'drag', number>;

/** Fluid at rest has no speed of its own to go by. It gets those that cross the domain so many times in its run. */
const STILL: HandSpeeds = { stir: 0.1, drag: 5 };

/** One simulation of a session, and the means to look at it. */
export class Member {
  /** The most steps of its next turn. */
  batch = 1;
  /** The time of a turn with one step, which is mostly that of drawing unless a step is slow. */
  private leastTurn = 0;
  private readonly observer: Observer;
  private readonly queue?: Queue;
  private readonly stopwatch?: Stopwatch;
  private readonly bodies: BodyWatch;
  /** In the first sample. */
  private firstEnergy?: number;

  /** A flow that goes on under another case keeps the `ownSpeeds` that it had, so that stirring does not feed on itself. */
  constructor(
    readonly simulation: BackendSimulation,
    private readonly earlierSpeeds?: HandSpeeds,
  ) {
    const { solver, problem, calibration } = simulation;
    const isOnGpu = solver instanceof GpuSolver;
    this.observer = isOnGpu ? new GpuObserver(solver, problem, calibration) : hostObserver(simulation);
    this.bodies = new BodyWatch(simulation, this.observer);
    this.queue = isOnGpu ? solver.queue : undefined;
    if (this.queue?.device.features.has('timestamp-query')) this.stopwatch = new Stopwatch(this.queue.device);
  }

  /** Whether what it is asked to show comes back with its next steps, rather than at once. */
  get showsLater(): boolean {
    return this.queue !== undefined;
  }

  get turnMilliseconds(): number {
    return Math.min(TURN.longest, Math.max(TURN.shortest, 2 * this.leastTurn));
  }

  /** Speeds that the flow will feel. */
  get ownSpeeds(): HandSpeeds {
    const { gas } = this.simulation.problem;
    const { units } = this.simulation.calibration;
    const { end } = this.simulation.case.time;
    const own = Math.max(2 * Math.sqrt((2 * (this.firstEnergy ?? 0)) / gas.referenceDensity), units.speed);
    const crossing = end > 0 ? units.length / end : 0;
    const isStill = own < STILL.stir * crossing;
    return (
      this.earlierSpeeds ??
      (isStill ? { stir: STILL.stir * crossing, drag: STILL.drag * crossing } : { stir: own, drag: own })
    );
  }

  /** The same, but below that of sound. */
  handSpeed(kind: keyof HandSpeeds): number {
    const { problem, calibration } = this.simulation;
    return Math.min(this.ownSpeeds[kind], soundSpeed(problem.gas, calibration.sigmaOffset) / 2);
  }

  /** A failure that a lost device has caused says so. */
  guarded(work: () => Promise<void>): Promise<void> {
    return this.queue ? watchingForLoss(this.queue.device, work) : work();
  }

  async sample(isRunning: boolean): Promise<Later<Sample>> {
    const { progress } = this.simulation;
    const probes = this.simulation.readProbes();
    const diagnostics = await this.observer.measure();
    const bodies = await this.bodies.sample(isRunning);
    return async () => {
      const sample = { ...(await diagnostics()), ...(await bodies()), progress, probes };
      this.firstEnergy ??= sample.kineticEnergy;
      return sample;
    };
  }

  picture(view: View, occasion: Occasion): Promise<Later<Picture>> {
    const { simulation } = this;
    const { grid, movers } = simulation.problem;
    // The GPU marches rays only through even cells, and round bodies that stay where they are.
    const observer = view.volume && (isStretched(grid) || movers.length > 0) ? hostObserver(simulation) : this.observer;
    return takePicture(simulation, observer, view, occasion);
  }

  /** From the fields themselves, so that it can be drawn at any size. */
  async figure(view: View, occasion: Occasion): Promise<Picture> {
    return (await takePicture(this.simulation, { ...hostObserver(this.simulation), isFast: true }, view, occasion))();
  }

  /** Returns the solver's seconds: by the clock of the GPU if that has one to be believed, and else with all the waiting. */
  async step(count: number, until: number): Promise<number> {
    const started = performance.now();
    const work = (): Promise<unknown> => this.simulation.stepOnce(count, until);
    const timed = await (this.stopwatch?.time(this.queue!, work) ?? work().then(() => NaN));
    const wall = (performance.now() - started) / 1000;
    return timed >= 0 && timed < wall ? timed : wall;
  }

  /** The pushes are in units of the `handSpeed`. */
  touch(splats: Splat[]): Promise<void> {
    const { simulation } = this;
    const speed = this.handSpeed('stir');
    addMark(simulation.warnings, 'stirred');
    return simulation.touch(splats.map((splat) => ({ ...splat, push: splat.push.map((part) => part * speed) })));
  }

  /** Fits the next batch to the time that a turn has taken. */
  learn(steps: number, milliseconds: number): void {
    if (steps === 1) this.leastTurn = milliseconds;
    if (steps > 0) this.batch = Math.max(1, Math.round(steps * Math.min(2, this.turnMilliseconds / milliseconds)));
  }

  /** Ends what it may be waiting for. */
  interrupt(): void {}

  async dispose(): Promise<void> {
    this.stopwatch?.dispose();
    await this.simulation.dispose();
  }
}

/** A member whose every step the CPU reference repeats. */
export class ValidatedMember extends Member {
  private readonly reference = new Reference();
  private started?: Promise<unknown>;

  constructor(
    simulation: BackendSimulation,
    private readonly files: File[],
  ) {
    super(simulation);
  }

  override get showsLater(): boolean {
    return false;
  }

  override async picture(view: View): Promise<Later<Picture>> {
    return atOnce(await this.figure(view));
  }

  override async figure(view: View): Promise<Picture> {
    await this.start();
    return (await this.reference.ask({ gpu: await this.simulation.readFields(), view }))!;
  }

  override async step(count: number, until: number): Promise<number> {
    await this.start();
    for (let step = 0; step < count && this.simulation.progress.time < until; step++)
      await this.reference.ask({ stepTo: (await this.simulation.step(1, until)).time });
    return NaN;
  }

  override interrupt(): void {
    this.reference.end();
  }

  private start(): Promise<unknown> {
    return (this.started ??= this.reference.ask({ definition: this.simulation.case, files: this.files }));
  }
}
