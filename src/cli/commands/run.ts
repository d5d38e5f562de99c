import { basename, join, resolve } from 'node:path';
import { resolveCase } from '../../case/case';
import { applyOverrides, type Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { InputError } from '../../common/errors';
import { formatNumber } from '../../common/format';
import { shownEnergy } from '../../model/diagnostics';
import { spareThreadsOn } from '../../runtime/mesa';
import { FILES, readCheckpoint, readRecord, resultsIn, type RunRecord } from '../run/folder';
import { Job } from '../run/job';
import { isTiny } from '../run/tiny';
import { BackendSource, type BackendOptions } from '../support/backends';
import { formatBodies } from '../support/body-summary';
import { loadCase, parseAssignments } from '../support/case-argument';
import { chooseFolder, type OutputOptions } from '../support/files';
import { parseSeconds } from '../support/lists';
import { formatErrors, formatLate, printResult, type PrintOptions } from '../support/print';
import { describeRun, type RunSummary } from '../support/solve';
import { formatWater } from '../support/water-summary';

export interface RunOptions extends BackendOptions, OutputOptions, PrintOptions {
  set?: string[];
  resume?: string;
  checkpointEvery: string;
}

/** A folder with only a checkpoint, such as one from the app, has no record yet. */
async function recordToResume(folder: string, overrides: Overrides): Promise<RunRecord> {
  const fixed = Object.keys(overrides).find((key) => key !== 'time.end' && key !== 'time.until');
  if (fixed)
    throw new InputError(
      `A resumed run can change time.end and time.until only, not ${fixed}. To change more, start a new run from its final.npz`,
    );
  const record = await readRecord(folder);
  const stored = record?.named.definition ?? (await readCheckpoint(folder))?.case;
  if (!stored)
    throw new InputError(
      `There is nothing to resume in ${folder}: it has neither ${FILES.checkpoint} nor ${FILES.record}`,
    );
  const name = basename(resolve(folder));
  const named = record?.named ?? { name, title: stored.title ?? name, dataFolder: folder };
  return { adapters: [], ...record, named: { ...named, definition: resolveCase(applyOverrides(stored, overrides)) } };
}

function describeEnd({ energies, largestFroude }: RunSummary): string {
  if (largestFroude !== undefined) return `\n  Largest Froude number at the end ${formatNumber(largestFroude)}`;
  if (!energies) return '';
  const [total, incompressible, acoustic] = [energies.total, energies.incompressible, energies.acoustic].map(
    shownEnergy,
  );
  // A stretched grid has no Helmholtz split.
  if (Number.isNaN(acoustic)) return `\n  Energy ${formatNumber(total, 6)}`;
  return `\n  Energy ${formatNumber(total, 6)}: incompressible ${formatNumber(incompressible, 6)}, acoustic ${formatNumber(acoustic, 3)}`;
}

/** A flood does not settle, so only what swings evenly is shown of it, as a tide does; unless the case asks for averages. */
function describeLate({ late, flooded }: RunSummary, { average }: Case): (string | undefined)[] {
  if (!late) return [];
  if (!flooded || average) return [formatLate(late.from, late.columns), late.caution];
  const swinging = Object.entries(late.columns).filter(([, { frequency }]) => frequency !== null);
  return swinging.length > 0 ? [formatLate(late.from, Object.fromEntries(swinging))] : [];
}

function describeFiles([label, [first, ...others]]: [string, string[]]): string {
  return `${`${label}:`.padEnd(8)} ${[first ?? 'none', ...others.map((path) => basename(path))].join(', ')}`;
}

export async function run(argument: string | undefined, options: RunOptions): Promise<void> {
  const { resume } = options;
  if ((argument === undefined) === (resume === undefined))
    throw new InputError('run takes either a CASE or --resume DIR');
  if (resume !== undefined && options.out !== undefined)
    throw new InputError('A resumed run writes into its own folder, so --out does not apply');
  const overrides = parseAssignments(options.set);
  const checkpointSeconds = parseSeconds(options.checkpointEvery);
  const stored: RunRecord =
    resume === undefined
      ? { named: await loadCase(argument!, overrides), adapters: [] }
      : await recordToResume(resume, overrides);
  const isLeftToUs = resume === undefined && !(options.backend || options.runtime || process.env.CHROME_PATH);
  const tiny = isLeftToUs && (await isTiny(stored.named));
  const record = {
    ...stored,
    backend: options.backend ?? stored.backend ?? (tiny ? 'cpu' : 'gpu'),
    runtime: options.runtime ?? stored.runtime,
  };
  const { name, definition } = record.named;
  const folder = resume ?? (await chooseFolder(name, resultsIn(options.out ?? join('results', name)), options));

  const source = new BackendSource(record);
  spareThreadsOn([definition]);
  const whyThisAdapter = tiny ? 'this case ends before a GPU could start; --backend gpu takes one' : undefined;
  const job = new Job({ folder, record, resumes: resume !== undefined, checkpointSeconds, whyThisAdapter });
  const { summary, files } = await job.run(source).finally(() => source.close());

  const document = {
    case: name,
    backend: record.backend,
    cells: definition.grid.cells,
    mach: definition.mach,
    ...summary,
    folder,
    files: Object.values(files).flat(),
  };
  printResult(options, document, [
    describeRun(summary) + describeEnd(summary),
    summary.errors && formatErrors('Against the exact solution', summary.errors),
    ...formatWater(summary, definition),
    ...describeLate(summary, definition),
    ...formatBodies(summary, definition),
    Object.entries(files).map(describeFiles).join('\n'),
  ]);
}
