import { range } from 'd3-array';
import { formatCsv } from '../../io/csv';
import type { Diagnostics } from '../../model/diagnostics';
import type { BackendSimulation } from '../../simulation';
import { CsvLog } from './csv-log';
import { FILES } from './folder';

const DIAGNOSTIC_COLUMNS =
  'time steps lastStep kineticEnergy meanDensityDeviation divergence totalEnergy incompressibleEnergy acousticEnergy'.split(
    ' ',
  );

const DIAGNOSTIC_FILES = { name: FILES.diagnostics, spare: FILES.spareDiagnostics };

const CURVE_ROWS = 48;

/** The columns of a run's diagnostics.csv, by their names. */
export async function readDiagnostics(folder: string): Promise<Record<string, number[]>> {
  const rows = (await CsvLog.readRows({ folder, ...DIAGNOSTIC_FILES })).map((line) => line.split(',').map(Number));
  return Object.fromEntries(DIAGNOSTIC_COLUMNS.map((name, i) => [name, rows.map((row) => row[i])]));
}

/** diagnostics.csv has a row at the start, at each frame and at the end. history.csv has one for each step. */
export class RunLogs {
  private constructor(
    private readonly simulation: BackendSimulation,
    private readonly diagnostics: CsvLog,
    private readonly history?: CsvLog,
  ) {}

  /** Keeps the rows up to the time from which the run goes on. Those of the history come from its checkpoint. */
  static async open(folder: string, simulation: BackendSimulation): Promise<RunLogs> {
    const files = { folder, ...DIAGNOSTIC_FILES };
    const kept = (await CsvLog.readRows(files)).filter((line) => parseFloat(line) <= simulation.progress.time);
    const { names } = simulation.history;
    const history =
      names.length > 1
        ? new CsvLog({ folder, name: FILES.history, spare: FILES.spareHistory }, [formatCsv([names])])
        : undefined;
    return new RunLogs(simulation, new CsvLog(files, [formatCsv([DIAGNOSTIC_COLUMNS]), ...kept]), history);
  }

  async addDiagnostics(diagnostics: Diagnostics): Promise<void> {
    const { time, steps, lastStep } = this.simulation.progress;
    if (time <= parseFloat(this.diagnostics.lines.at(-1)!)) return;
    const { kineticEnergy, meanDensityDeviation, divergence } = diagnostics;
    const { total, incompressible, acoustic } = diagnostics.energies;
    // A stretched grid has no Helmholtz split.
    const split = Number.isNaN(acoustic) ? [null, null] : [incompressible, acoustic];
    await this.diagnostics.add([
      [time, steps, lastStep, kineticEnergy, meanDensityDeviation, divergence, total, ...split],
    ]);
  }

  /** For a curve of about `CURVE_ROWS`. It follows from the last row alone, so a resumed run writes the same ones. */
  stepsToNextRow(): number {
    const [, steps, lastStep] = this.diagnostics.lines.at(-1)!.split(',').map(Number);
    // The first steps may be far shorter than the later ones.
    const gap = Math.min(steps, Math.round(this.simulation.case.time.end / (CURVE_ROWS * lastStep)));
    return steps + Math.max(1, gap) - this.simulation.progress.steps || 0;
  }

  /** Writes the steps that have been taken since it was last called. */
  async addSteps(): Promise<void> {
    const { history } = this.simulation;
    await this.history?.add(
      range(this.history.lines.length - 1, history.length).map((row) => [...history.rows(row, row + 1)]),
    );
  }

  /** Returns warnings. */
  async close(): Promise<string[]> {
    await this.addSteps();
    return [...(await this.diagnostics.close()), ...((await this.history?.close()) ?? [])];
  }
}
