import { appendFile, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCsv } from '../../io/csv';
import type { Diagnostics } from '../../model/diagnostics';
import type { Progress } from '../../scheme/solver';
import { writeWhole } from '../support/files';
import { FILES } from './folder';

const COLUMNS =
  'time steps lastStep kineticEnergy meanDensityDeviation divergence totalEnergy incompressibleEnergy acousticEnergy'.split(
    ' ',
  );

/**
 * diagnostics.csv: a row at the start, at each frame and at the end. On Windows a spreadsheet that has the file open
 * locks it. That must not cost the run, so rows wait here until they can be written.
 */
export class DiagnosticsLog {
  /** How many of `lines` the file has. Undefined if it must be written afresh. */
  private written?: number;

  private constructor(
    private readonly folder: string,
    private readonly lines: string[],
  ) {}

  /** Keeps the whole rows up to `time`, from which the run goes on. */
  static async open(folder: string, time: number): Promise<DiagnosticsLog> {
    const read = (name: string): Promise<string> => readFile(join(folder, name), 'utf8');
    const text = await read(FILES.spareDiagnostics)
      .catch(() => read(FILES.diagnostics))
      .catch(() => '');
    const kept = text
      .split('\n')
      .slice(1, -1)
      .filter((line) => parseFloat(line) <= time);
    return new DiagnosticsLog(
      folder,
      [COLUMNS.join(), ...kept].map((line) => `${line}\n`),
    );
  }

  async add(diagnostics: Diagnostics, { time, steps, lastStep }: Progress): Promise<void> {
    if (time <= parseFloat(this.lines[this.lines.length - 1])) return;
    const { kineticEnergy, meanDensityDeviation, divergence } = diagnostics;
    const { total, incompressible, acoustic } = diagnostics.energies;
    this.lines.push(
      formatCsv([
        [time, steps, lastStep, kineticEnergy, meanDensityDeviation, divergence, total, incompressible, acoustic],
      ]),
    );
    await this.flush(0);
  }

  /** If the file cannot be written even now, all rows go into a spare one, and the warning that is returned says so. */
  async close(): Promise<string[]> {
    const spare = join(this.folder, FILES.spareDiagnostics);
    const failure = await this.flush();
    if (!failure) return rm(spare, { force: true }).then(() => []);
    await writeWhole(spare, this.lines.join(''));
    return [`${FILES.diagnostics} is locked or cannot be written, so the diagnostics are in ${spare}.`];
  }

  private async flush(patience?: number): Promise<unknown> {
    const path = join(this.folder, FILES.diagnostics);
    const text = this.lines.slice(this.written).join('');
    try {
      if (this.written === undefined) await writeWhole(path, text, patience);
      else if (text !== '') await appendFile(path, text);
      this.written = this.lines.length;
      return undefined;
    } catch (error) {
      // A part of a row may have been written.
      this.written = undefined;
      return error;
    }
  }
}
