import { range, sum } from 'd3-array';
import { memoised } from '../../common/memoised';
import { evaluateRows } from '../../expression/rows';
import { tablesIn, type Program } from '../../expression/tree';
import { unsteadyFormulas } from '../../model/openings';
import { CLOCK_SAMPLES, evenTimes, knotsOf, withKnots } from '../../model/signals';
import { timeUnit } from '../../model/units';
import { surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import { SourceTiming } from '../../scheme/source-timing';
import { stageTimes } from '../../scheme/tableau';
import type { StructValues } from '../device/struct';
import type { Launch, Workspace } from '../device/workspace';
import { MOST_PIECES_A_STRETCH, piecesAround, piecesOf, type Piece, type Read } from './pieces';
import { inScale, scaleOf, type Scale } from './scales';

/** The time is two whole numbers below this, so a run has 2⁴⁷ ticks or more. */
const HALF = 2 ** 24;

const MOST_PIECES = 8192;

/** The table is made for a batch whose steps may grow so many times longer. */
const HEADROOM = 4;

/** Each piece has its start, and a cubic for the bound on the step and for each signal. */
export function tableBytes(signals: number): number {
  return 16 * (signals + 2) * (MOST_PIECES + 1);
}

/** What a batch is about to do. With a `step`, the host knows all of its steps; otherwise the first is at most `limit`. */
export interface Outlook {
  time: number;
  until: number;
  steps: number;
  limit: number;
  step?: number;
}

/**
 * The parts of a case's formulas that depend on time alone, its signals, for a GPU that chooses its own steps. The host evaluates
 * them in f64 into a table of cubics, from which shaders/formulas/clock.wgsl reads them for each moment of a step. The table depends
 * on the time alone, and host and GPU count that in the same whole ticks, so results do not depend on the batching.
 */
export class Clock {
  readonly timing: SourceTiming;
  readonly isRunning: boolean;
  /** The moments of a step, as shares of Δt. Each has a slot of the readings, and a last slot holds those for the survey of a law. */
  readonly shares: number[];
  /** What the host itself must evaluate before each step, as it must a JavaScript function. */
  readonly hostUpdates: ((time: number, dt: number) => void)[] = [];
  private readonly signals: { count: number; read: Read }[] = [];
  private table: { duration: number; pieces: Piece[] } = { duration: 0, pieces: [] };

  /** Made when first asked for, by when all signals must have been added. */
  readonly buffers = memoised(() => {
    const { workspace, problem, shares } = this;
    const count = this.signalCount;
    const readings = workspace.allocate('readings', 4 * Math.max(1, count) * (shares.length + 1));
    const surveyTime = (surveyedSource(problem)?.law?.surveyTime ?? 0) / timeUnit(problem.units);
    const surveyed = Float32Array.from(this.read(Float64Array.of(surveyTime)), ([value]) => value);
    workspace.device.queue.writeBuffer(readings, 4 * count * shares.length, surveyed);
    return {
      readings,
      pieces: workspace.allocate('clock', this.isRunning ? tableBytes(count) : 16),
    };
  });

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    this.timing = new SourceTiming(problem);
    this.isRunning = unsteadyFormulas(problem).length > 0;
    this.shares = this.isRunning ? [...new Set(stageTimes(problem.tableau))] : [0];
  }

  get signalCount(): number {
    return sum(this.signals, ({ count }) => count);
  }

  /** Whether it has a say in the length of the steps. */
  get bounds(): boolean {
    return this.isRunning && this.problem.stepRule.step === undefined;
  }

  /** A table covers only the time from a step's start to its end. */
  get needsHost(): boolean {
    return this.hostUpdates.length > 0 || this.shares.some((share) => share < 0 || share > 1 + 1e-12);
  }

  /** For the step's controller. */
  get launch(): Pick<Launch, 'constants' | 'bindings'> {
    const constants = {
      HAS_CLOCK: this.isRunning,
      SIGNALS: this.signalCount,
      SLOTS: this.shares.length,
      SHARES: this.shares,
      HALF,
    };
    return { constants, bindings: this.buffers() };
  }

  /** The slot of a moment. Without one, that of the survey. */
  slotOf(share?: number): number {
    return share === undefined ? this.shares.length : Math.max(0, this.shares.indexOf(share));
  }

  /** Returns the number of the first, and their scales. */
  addSignals(program: Program): { first: number; scales: Scale[] } {
    const end = this.problem.stepRule.end || 1;
    const knots = knotsOf(tablesIn(program)).map((time) => time / timeUnit(this.problem.units));
    const scales =
      program.trees.length > 0
        ? this.evaluate(program, withKnots(evenTimes(0, end, CLOCK_SAMPLES), knots)).map(scaleOf)
        : [];
    const read: Read = (times) => this.evaluate(program, times).map((values, i) => inScale(values, scales[i]));
    return { first: this.addReadings(program.trees.length, read), scales };
  }

  /** The same for so many signals that the host works out by itself, at about their size in a solver's units. */
  addReadings(count: number, read: Read): number {
    this.signals.push({ count, read });
    return this.signalCount - count;
  }

  /** Fills the table. Returns the clock's part of the batch, and about how many steps it takes to the end of the table or to `until`. */
  wind(outlook: Outlook): { batch: StructValues; steps: number } {
    const { time, until, step } = outlook;
    const { stepRule } = this.problem;
    const tick = this.tickFor(until);
    const halves = (span: number): number[] => [
      Math.floor(Math.round(span / tick) / HALF),
      ((Math.round(span / tick) % HALF) + HALF) % HALF,
    ];
    const { pieces, steps } = !this.isRunning
      ? { pieces: [], steps: Infinity }
      : step
        ? this.piecesOfSteps(outlook, step)
        : this.piecesAhead(outlook);
    if (this.isRunning) {
      const heads = pieces.flatMap(({ start, end, cubics }) => [
        ...halves(start),
        step ? 0 : tick / (end - start),
        0,
        ...cubics.flat(),
      ]);
      this.workspace.device.queue.writeBuffer(
        this.buffers().pieces,
        0,
        Float32Array.from([...heads, ...halves(pieces[pieces.length - 1].end)]),
      );
    }
    if (step) for (const update of this.hostUpdates) update(time, step);
    const namedStep = halves(Math.min(until, stepRule.step ?? stepRule.maxStep ?? 0));
    return { batch: { tickRate: 1 / tick, now: halves(time), namedStep, pieceCount: pieces.length }, steps };
  }

  /** The time after a step that the GPU chose, as the GPU counts it. */
  after(time: number, dt: number, until: number): number {
    if (!this.bounds) return time + dt;
    const tick = this.tickFor(until);
    return (
      tick * (Math.round(time / tick) + (dt === this.problem.stepRule.maxStep ? Math.round : Math.floor)(dt / tick))
    );
  }

  private tickFor(until: number): number {
    return 2 ** Math.ceil(Math.log2(2 * this.timing.durationFor(until))) / HALF ** 2;
  }

  private evaluate({ trees, definitions }: Program, times: Float64Array): Float64Array[] {
    const inCase = times.map((time) => Math.max(0, time) * timeUnit(this.problem.units));
    return evaluateRows(trees, definitions, { t: () => inCase }, { rows: 1, columns: times.length });
  }

  private readonly read: Read = (times) => this.signals.flatMap(({ read }) => read(times));

  private piecesOfSteps({ time, steps: wanted }: Outlook, step: number): { pieces: Piece[]; steps: number } {
    const steps = Math.min(wanted, Math.floor(MOST_PIECES / this.shares.length));
    const starts = [time];
    for (const i of range(1, steps)) starts.push(starts[i - 1] + step);
    return {
      pieces: piecesAround(
        starts.flatMap((start) => this.shares.map((share) => start + share * step)),
        this.read,
      ),
      steps,
    };
  }

  private piecesAhead({ time, until, steps, limit }: Outlook): { pieces: Piece[]; steps: number } {
    const duration = this.timing.durationFor(until);
    const isKept = duration === this.table.duration && this.table.pieces[0]?.start <= time;
    const pieces = isKept ? this.table.pieces.filter(({ end }) => end > time) : [];
    const stepsIn = (some: Piece[], longest: number): number =>
      sum(
        some,
        ({ start, end, cubics: [[bound]] }) =>
          Math.max(0, Math.min(until, end) - Math.max(time, start)) / Math.min(longest, bound),
      );
    for (
      let covered = stepsIn(pieces, HEADROOM * limit);
      covered < 2 * steps + HEADROOM && pieces.length <= MOST_PIECES - MOST_PIECES_A_STRETCH;
    ) {
      const from = pieces.at(-1)?.end ?? time;
      if (from >= until) break;
      const added = piecesOf(this.timing.stretchAt(from, duration), this.read, 2 ** 8 * this.tickFor(until));
      covered += stepsIn(added, HEADROOM * limit);
      pieces.push(...added);
    }
    this.table = { duration, pieces };
    return { pieces, steps: Math.max(1, Math.ceil(stepsIn(pieces, limit))) };
  }
}
