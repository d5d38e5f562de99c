import { least, max, min } from 'd3-array';
import { messageOf } from '../../common/errors';
import type { Later } from '../../gpu/device/queue';
import { MOST_SPLATS, type Splat } from '../../model/splat';
import { bitmapsIn } from './bitmaps';
import { exportFile } from './exports';
import { Hand } from './hand';
import type { Member } from './member';
import type { Memory, Occasion } from './picture';
import type { Order, Picture, RunNews, View } from './protocol';

/** The plots need no more than a point in so many milliseconds. */
const SAMPLE_MILLISECONDS = 50;

/** The pictures that may be on their way to the page. With two, the engine never waits for the screen. */
const MOST_UNSEEN = 2;

export type Announce = (news: RunNews, transfer?: Transferable[]) => void;

interface Goal {
  until: number;
  /** Of the first member. */
  lastStep: number;
  pace: number;
  /** Whether the page has asked for it, and waits to hear that it is reached. */
  isOrdered?: boolean;
}

/**
 * The engine's side of one run, with a member for each scheme in it. Its loop is driven by the solver's promises, so it goes on
 * in a hidden tab. A turn queues the picture of the present state and then the next steps, and waits once for both.
 */
export class Session {
  private readonly finished: Promise<void>;
  private wake = (): void => {};
  private closed = false;

  private goal?: Goal;
  private view?: View;
  private readonly memory: Memory = {};
  private unseen = 0;
  private hasDrawn = false;
  /** The members whose last picture, and whose last sample, is not of how they are now. */
  private readonly stale: Record<'picture' | 'sample', Set<Member>>;
  private readonly sampledAt = new Map<Member, number>();
  private readonly splats: Splat[] = [];
  private hand?: Hand;
  private pace = Infinity;
  private readonly exports: Extract<Order, { kind: 'export' }>[] = [];

  constructor(
    readonly members: Member[],
    private readonly announce: Announce,
  ) {
    this.stale = { picture: new Set(members), sample: new Set(members) };
    this.finished = this.loop();
  }

  handle(order: Order): void {
    switch (order.kind) {
      case 'advance':
        this.pace = order.pace;
        this.goal = { ...order, isOrdered: true, lastStep: this.members[0].simulation.progress.steps + order.steps };
        break;
      case 'pause':
        this.goal &&= this.levelling();
        break;
      case 'look':
        this.view = order.view;
        this.stale.picture = new Set(this.members);
        break;
      case 'seen':
        this.unseen = Math.max(0, this.unseen - 1);
        break;
      case 'touch':
        this.splats.push(...order.splats);
        break;
      case 'lead':
        this.lead(order.body, order.shift);
        break;
      case 'export':
        this.exports.push(order);
    }
    this.wake();
  }

  /** Runs until the body in hand, if there is one, is where it was sent. */
  async finishMove(): Promise<void> {
    const { hand } = this;
    if (!hand?.timeToArrive) return;
    const until = this.members[0].simulation.progress.time + hand.timeToArrive;
    const goal = (this.goal = { until, lastStep: Infinity, pace: this.pace });
    this.wake();
    while (this.goal === goal && hand.timeToArrive > 0)
      await new Promise((resolve) => setTimeout(resolve, SAMPLE_MILLISECONDS));
    this.goal = undefined;
    this.hand = undefined;
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const member of this.members) member.interrupt();
    this.wake();
    await this.finished;
    for (const member of this.members) await member.dispose();
  }

  private lead(body: string, shift: number[]): void {
    const [member] = this.members;
    // The run that was to hold the body may have been refused.
    if (!member.simulation.case.bodies?.[body]?.spring) return;
    this.hand ??= new Hand(member.simulation, body, member.handSpeed('drag'));
    this.hand.shift = shift;
  }

  private async loop(): Promise<void> {
    while (!this.closed) {
      if (this.splats.length > 0) await this.attempt(() => this.touch());
      if (this.exports.length > 0) await this.attempt(() => this.export());
      // The first steps can be slow, so the first picture does not wait for them.
      const isNew = this.view !== undefined && !this.hasDrawn;
      if (this.goal && !isNew) await this.attempt(() => this.takeTurn());
      else for (const member of this.members) await this.attempt(async () => (await this.observe(member, false))());
      const owes = this.stale.sample.size > 0 || this.members.some((member) => this.owesPicture(member));
      const isBusy = this.goal || owes || this.splats.length + this.exports.length > 0 || this.closed;
      await this.rest(isBusy ? 0 : Infinity);
    }
  }

  /** Lets messages in: the CPU solver never yields by itself. */
  private rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = milliseconds === Infinity ? resolve : () => {};
      if (milliseconds < Infinity) setTimeout(resolve, milliseconds);
    });
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    try {
      if (!this.closed) await this.members[0].guarded(work);
    } catch (error) {
      this.goal = undefined;
      if (!this.closed) this.announce({ kind: 'failed', message: messageOf(error) });
    }
  }

  private owesPicture(member: Member): boolean {
    return this.view !== undefined && this.stale.picture.has(member) && this.unseen < MOST_UNSEEN;
  }

  private occasionOf(member: Member, isRunning: boolean): Occasion {
    return { memory: this.memory, isRunning, follows: member !== this.members[0] };
  }

  /** Starts the sample and the picture that are due. The result collects them, and tells the page. */
  private async observe(member: Member, isRunning: boolean): Promise<Later<void>> {
    const now = performance.now();
    const number = this.members.indexOf(member);
    const mayRepeat = !isRunning || !(now - this.sampledAt.get(member)! < SAMPLE_MILLISECONDS);
    const samples = mayRepeat && this.stale.sample.delete(member);
    const draws = this.owesPicture(member);
    if (samples) this.sampledAt.set(member, now);
    if (draws) this.stale.picture.delete(member);
    this.hasDrawn ||= draws;
    const sample = samples && (await member.sample(isRunning));
    const taken = draws && (await member.picture(this.view!, this.occasionOf(member, isRunning)));
    return async () => {
      if (sample) this.announce({ kind: 'sample', member: number, sample: await sample() });
      if (!taken) return;
      const picture = await taken();
      this.unseen++;
      this.announce({ kind: 'picture', member: number, picture }, bitmapsIn(picture));
    };
  }

  private outdate(member: Member): void {
    this.stale.sample.add(member);
    // The other members take their colours from the first.
    for (const each of member === this.members[0] ? this.members : [member]) this.stale.picture.add(each);
  }

  /** What brings all members to the time of the foremost, unless they are there. */
  private levelling(): Goal | undefined {
    const times = this.members.map(({ simulation }) => simulation.progress.time);
    return min(times)! < max(times)! ? { until: max(times)!, lastStep: Infinity, pace: Infinity } : undefined;
  }

  /** For the member that is behind. It keeps its own Δt, and gets no further ahead than the slowest member can follow in a turn. */
  private stepsFor(member: Member, { lastStep: last, pace }: Goal): number {
    const { time, steps, lastStep } = member.simulation.progress;
    if (steps === 0) return 1;
    const others = this.members.filter((other) => other !== member);
    const reach =
      min(others, ({ batch, simulation: { progress } }) => progress.time + batch * progress.lastStep) ?? Infinity;
    const span = Math.min(reach - time, (pace * member.turnMilliseconds) / 1000);
    return Math.max(
      1,
      Math.min(member.batch, Math.ceil(span / lastStep), member === this.members[0] ? last - steps : Infinity),
    );
  }

  private async takeTurn(): Promise<void> {
    const goal = this.goal!;
    const member = least(this.members, ({ simulation }) => simulation.progress.time)!;
    const started = performance.now();
    const before = member.simulation.progress;
    if (before.time < goal.until) {
      const collect = await this.observe(member, true);
      if (!member.showsLater) await collect();
      const count = this.stepsFor(member, goal);
      await this.hand?.lead(count * before.lastStep);
      const seconds = await member.step(count, goal.until).finally(() => this.outdate(member));
      const { progress } = member.simulation;
      this.announce({ kind: 'advanced', member: this.members.indexOf(member), progress, seconds });
      if (member.showsLater) await collect();
      member.learn(progress.steps - before.steps, performance.now() - started);
    }

    const slowest = min(this.members, ({ simulation }) => simulation.progress.time)!;
    if (this.goal === goal && (slowest >= goal.until || this.members[0].simulation.progress.steps >= goal.lastStep)) {
      this.goal = undefined;
      if (goal.isOrdered) this.announce({ kind: 'stopped' });
    }
    this.goal ??= this.levelling();
    const early = (1000 * (slowest - before.time)) / goal.pace - (performance.now() - started);
    if (this.goal && early > 0) await this.rest(Math.min(early, 150));
  }

  private async touch(): Promise<void> {
    await this.members[0].touch(this.splats.splice(0, MOST_SPLATS));
    this.outdate(this.members[0]);
  }

  private async export(): Promise<void> {
    const order = this.exports.shift()!;
    if (order.what !== 'figure')
      return this.announce({ kind: 'file', ...(await exportFile(this.members[0].simulation, order.what)) });
    const pictures: Picture[] = [];
    for (const member of this.members) pictures.push(await member.figure(order.view, this.occasionOf(member, false)));
    this.announce({ kind: 'figure', pictures });
  }
}
