import { appendFile, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCsv, type Cell } from '../../io/csv';
import { writeWhole } from '../support/files';

/** A table's file, and the one that takes its place if it cannot be written. */
export interface LogFiles {
  folder: string;
  name: string;
  spare: string;
}

/**
 * A table that grows as a run goes on. On Windows a spreadsheet that has the file open locks it. That must not cost the
 * run, so rows wait here until they can be written.
 */
export class CsvLog {
  /** How many of `lines` the file has. Undefined if it must be written afresh. */
  private written?: number;

  /** `lines` starts with the headings. Each has its line end. */
  constructor(
    private readonly files: LogFiles,
    readonly lines: string[],
  ) {}

  /** The whole rows that an earlier part of the run has left, with their line ends. */
  static async readRows({ folder, name, spare }: LogFiles): Promise<string[]> {
    const read = (file: string): Promise<string> => readFile(join(folder, file), 'utf8');
    const text = await read(spare)
      .catch(() => read(name))
      .catch(() => '');
    return text
      .split('\n')
      .slice(1, -1)
      .map((line) => `${line}\n`);
  }

  async add(rows: Cell[][]): Promise<void> {
    for (const row of rows) this.lines.push(formatCsv([row]));
    await this.flush(0);
  }

  /** If the file cannot be written even now, all rows go into the spare one, and the warning that is returned says so. */
  async close(): Promise<string[]> {
    const { folder, name } = this.files;
    const spare = join(folder, this.files.spare);
    const failure = await this.flush();
    if (!failure) return rm(spare, { force: true }).then(() => []);
    await writeWhole(spare, this.lines.join(''));
    return [`${name} is locked or cannot be written, so its rows are in ${spare}.`];
  }

  private async flush(patience?: number): Promise<unknown> {
    const path = join(this.files.folder, this.files.name);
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
