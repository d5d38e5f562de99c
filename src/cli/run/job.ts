import { existsSync } from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { outline } from '../../case/problem';
import { fieldsOf } from '../../case/results';
import { DeviceLost, InputError, RunError } from '../../common/errors';
import { formatNumber } from '../../common/format';
import { checkpointStream } from '../../io/checkpoint';
import { npzStream, resultArrays } from '../../io/npz';
import type { Energies } from '../../model/diagnostics';
import type { Fields } from '../../model/fields';
import { historyFigure } from '../../render/history';
import { resultFigure, type Portrait } from '../../render/pictures';
import type { Backend } from '../../scheme/solver';
import { BackendSimulation, type Checkpoint } from '../../simulation';
import type { BackendSource } from '../support/backends';
import { startCase } from '../support/case-argument';
import { writePng, writeWhole } from '../support/files';
import { ProgressLine } from '../support/progress';
import { guarded, Interrupted, untilAborted } from '../support/signals';
import { announce, conclude, showWarnings, type RunSummary } from '../support/solve';
import { clearResults, FILES, holdsResults, readCheckpoint, removeDrafts, writeRecord, type RunRecord } from './folder';
import { writeFinalFormats } from './formats';
import { FrameWriter } from './frame-writer';
import { RunLogs } from './logs';
import { coordinateWarnings, refuseToReplaceRasters } from './rasters';
import { nextFrame } from './schedule';
import { writeSurfaces } from './surfaces';

/** How often a run starts again from its checkpoint after losing its device. */
const MOST_RECOVERIES = 3;

export interface JobOptions {
  folder: string;
  record: RunRecord;
  /** Whether the folder holds this same run, to go on with. Otherwise what it holds is replaced. */
  resumes: boolean;
  checkpointSeconds: number;
  /** Whether diagnostics.csv gets enough rows for a curve. */
  logsOften?: boolean;
  /** If the user would not expect it. */
  whyThisAdapter?: string;
}

export interface JobResult {
  summary: RunSummary;
  /** Their paths, by a label for people. */
  files: Record<string, string[]>;
}

async function refuseIfEndless(simulation: BackendSimulation): Promise<void> {
  try {
    simulation.checkReach();
  } catch (error) {
    await simulation.dispose();
    throw error;
  }
}

/** One run in one folder: its frames, its checkpoints and its results. */
export class Job {
  private resumes: boolean;
  private simulation!: BackendSimulation;
  private readonly frames = new FrameWriter();
  private savedAt = 0;
  /** The time of the checkpoint in the folder. */
  private checkpointTime?: number;
  /** Whether that was the end of the run, which now goes further. */
  private extended = false;

  constructor(private readonly options: JobOptions) {
    this.resumes = options.resumes;
    if (options.record.named.definition.output?.every) FrameWriter.warmUp();
  }

  run(source: BackendSource): Promise<JobResult> {
    return guarded((signal) =>
      this.runWithRecoveries(source, signal).catch((error: unknown) => {
        if (!(error instanceof Interrupted) || !this.resumes) throw error;
        const state =
          this.checkpointTime === undefined
            ? 'There is no checkpoint yet.'
            : `The checkpoint is at t = ${formatNumber(this.checkpointTime, 6)}.`;
        throw new Interrupted(`${error.message} ${state} ${this.howToResume}`, error.status);
      }),
    );
  }

  private async runWithRecoveries(source: BackendSource, signal: AbortSignal): Promise<JobResult> {
    for (let recoveries = 0; ; recoveries++) {
      try {
        await this.start(source, signal);
        return await this.solve(signal).finally(() => this.simulation.dispose());
      } catch (error) {
        if (!(error instanceof DeviceLost)) throw error;
        // A scheduler signals every process. The browser then ends with the state in it, and must not be started again.
        await untilAborted(signal, source.close());
        if (recoveries === MOST_RECOVERIES)
          throw new RunError(`${error.message}\nThat was once too often. ${this.howToResume}`);
        console.error(
          `${error.message}\nGoing on from the last checkpoint (${recoveries + 1} of ${MOST_RECOVERIES} times).`,
        );
      }
    }
  }

  private get howToResume(): string {
    return `To go on: allmach run --resume ${this.options.folder}`;
  }

  private async start(source: BackendSource, signal: AbortSignal): Promise<void> {
    const { folder, record } = this.options;
    const checkpoint = this.resumes ? await readCheckpoint(folder) : undefined;
    const { definition } = record.named;
    if (checkpoint && checkpoint.progress.time > definition.time.end) {
      throw new InputError(
        `The run in ${folder} is already at t = ${formatNumber(checkpoint.progress.time, 6)}, past time.end = ${definition.time.end}`,
      );
    }
    refuseToReplaceRasters(folder, record.named);
    this.checkpointTime = checkpoint?.progress.time;
    this.extended = checkpoint !== undefined && checkpoint.progress.time === checkpoint.case.time.end;
    // Into an empty folder the record goes at once, so that even a run killed as it starts can be resumed.
    const isNew = !existsSync(folder);
    const isEmpty = !holdsResults(folder);
    if (isEmpty) await writeRecord(folder, record);
    this.resumes ||= isEmpty;
    try {
      const create = (backend: Backend): Promise<BackendSimulation> =>
        checkpoint
          ? BackendSimulation.resume({ ...checkpoint, case: definition }, backend)
          : startCase(record.named, backend);
      this.simulation = await untilAborted(signal, source.get([outline(definition)]).then(create));
      await refuseIfEndless(this.simulation);
    } catch (error) {
      if (error instanceof Interrupted || error instanceof DeviceLost) throw error;
      if (isEmpty) await rm(join(folder, FILES.record), { force: true });
      if (isNew) await rmdir(folder).catch(() => {});
      throw error;
    }

    const { adapter, progress, warnings } = this.simulation;
    if (!checkpoint) warnings.push(...coordinateWarnings(this.simulation));
    if (!this.resumes) await clearResults(folder, record.named);
    await removeDrafts(folder);
    this.resumes = true;
    if (record.adapters.at(-1) !== adapter) record.adapters.push(adapter);
    await writeRecord(folder, { ...record, warnings, summary: undefined });
    announce(record.named, this.simulation.problem);
    const reason = this.options.whyThisAdapter ? `, as ${this.options.whyThisAdapter}` : '';
    console.error(
      `Adapter: ${adapter}${reason}${checkpoint ? `\nResuming from t = ${formatNumber(progress.time, 6)}, step ${progress.steps}` : ''}`,
    );
    showWarnings(this.simulation);
  }

  private portrait(fields: Fields): Portrait {
    const { case: definition, problem, adapter } = this.simulation;
    return { title: this.options.record.named.title, definition, problem, adapter, fields };
  }

  /** A frame is on disk before any checkpoint at or after its time, so that a resumed run misses none. */
  private async saveCheckpoint(): Promise<Checkpoint> {
    await this.frames.finish();
    const checkpoint = await this.simulation.checkpoint();
    await writeWhole(join(this.options.folder, FILES.checkpoint), checkpointStream(checkpoint));
    this.savedAt = performance.now();
    this.checkpointTime = checkpoint.progress.time;
    return checkpoint;
  }

  private async startFrame(number: number): Promise<void> {
    const { simulation, options } = this;
    const labels = { title: options.record.named.title, adapter: simulation.adapter };
    await this.frames.write({ ...labels, folder: options.folder, number, checkpoint: await simulation.snapshot() });
  }

  private async saveState(stem: string, portrait: Portrait): Promise<string[]> {
    const path = join(this.options.folder, stem);
    const arrays = resultArrays(portrait.problem, portrait.fields, undefined, portrait.exact);
    return Promise.all([writeWhole(`${path}.npz`, npzStream(arrays)), writePng(`${path}.png`, resultFigure(portrait))]);
  }

  private async saveHistoryPlot(fields: Fields): Promise<string> {
    const figure = historyFigure(this.portrait(fields), this.simulation.readHistory());
    return writePng(join(this.options.folder, FILES.historyPlot), figure);
  }

  /** Returns the seconds spent on steps. */
  private async advance(signal: AbortSignal, log: RunLogs, line: ProgressLine): Promise<number> {
    const { simulation, options } = this;
    const { end } = simulation.case.time;
    let seconds = 0;
    let frame =
      simulation.case.output?.every && simulation.progress.steps === 0
        ? { number: 0, time: 0 }
        : nextFrame(simulation, this.extended);
    this.savedAt = performance.now();
    for (;;) {
      const atFrame = frame?.time === simulation.progress.time;
      if (atFrame || simulation.progress.steps === 0) {
        if (atFrame) await this.startFrame(frame!.number);
        await log.addDiagnostics(await simulation.diagnose());
        frame = nextFrame(simulation);
      }
      if (simulation.progress.time >= end) return seconds;
      if (simulation.settled) {
        // The last frame is always at the end.
        if (frame && !atFrame && seconds > 0) await this.startFrame(frame.number);
        return seconds;
      }
      if (options.logsOften && log.stepsToNextRow() <= 0) await log.addDiagnostics(await simulation.diagnose());
      if (signal.aborted || performance.now() - this.savedAt >= 1000 * options.checkpointSeconds)
        await this.saveCheckpoint();
      if (signal.aborted) throw signal.reason;

      const started = performance.now();
      await simulation.takeBatch(frame?.time ?? end, options.logsOften ? log.stepsToNextRow() : Infinity);
      seconds += (performance.now() - started) / 1000;
      showWarnings(simulation, line);
      line.update(simulation.progress);
      await log.addSteps();
    }
  }

  /** After a failure of the solver, keeps the state before it. */
  private async explain(error: unknown): Promise<unknown> {
    if (!(error instanceof RunError) || error instanceof DeviceLost || error.cause) return error;
    const files = await this.simulation
      .readFields()
      .then((fields) => this.saveState('last-good', this.portrait(fields)))
      .catch(() => undefined);
    return files ? new RunError(`${error.message}\nThe state before that step is in ${files.join(' and ')}`) : error;
  }

  /** The solver's memory is freed before the results take theirs. */
  private async takeLastState(log: RunLogs): Promise<{ fields: Fields; energies: Energies }> {
    const { simulation } = this;
    const { state, progress } = await this.saveCheckpoint();
    const diagnostics = await simulation.diagnose();
    await log.addDiagnostics(diagnostics);
    await simulation.dispose();
    const fields = fieldsOf(simulation.problem, simulation.calibration, state, progress.time);
    return { fields, energies: diagnostics.energies };
  }

  private async solve(signal: AbortSignal): Promise<JobResult> {
    const { simulation } = this;
    const { folder, record } = this.options;
    const stepsBefore = simulation.progress.steps;
    const log = await RunLogs.open(folder, simulation);
    const line = new ProgressLine(record.named.name, simulation.case.time.end);
    const seconds = await this.advance(signal, log, line)
      .finally(() => line.clear())
      .catch(async (error: unknown) => {
        await Promise.allSettled([log.close(), this.frames.finish()]);
        throw await this.explain(error);
      });

    const { fields, energies } = await this.takeLastState(log);
    const { summary, exact } = conclude(simulation, { fields, energies, seconds, stepsBefore });
    for (const text of await log.close()) {
      summary.warnings.push(text);
      console.error(`warning: ${text}`);
    }
    const portrait = { ...this.portrait(fields), exact };
    // One picture is packed on another thread while the next is drawn.
    const [[archive, picture], plot, surfaces] = await Promise.all([
      this.saveState('final', portrait),
      simulation.history.length > 0 ? this.saveHistoryPlot(fields) : undefined,
      writeSurfaces(folder, simulation, portrait),
    ]);
    const files = {
      Fields: [archive],
      Picture: [picture],
      ...(plot && { History: [join(folder, FILES.history)], Plot: [plot] }),
      ...surfaces,
      ...(await writeFinalFormats(folder, portrait)),
    };
    await writeRecord(folder, { ...record, warnings: summary.warnings, summary });
    return { summary, files };
  }
}
