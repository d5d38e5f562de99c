import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, RunError } from '../../common/errors';
import { formatFinely, formatNumber } from '../../common/format';
import { formatCsv, type Cell } from '../../io/csv';
import { shownEnergy } from '../../model/diagnostics';
import { energyFigure } from '../../render/energies';
import { inRows } from '../../render/plot/figure';
import { spareThreadsOn } from '../../runtime/mesa';
import { holdsResults, readRecord, type RunRecord } from '../run/folder';
import { Job } from '../run/job';
import { readDiagnostics } from '../run/logs';
import { listMembers, type Member } from '../run/members';
import { coefficientsOf, polarOf, type Polar } from '../run/polar';
import { BackendSource } from '../support/backends';
import { parseAssignments } from '../support/case-argument';
import { chooseFolder, writePng, writeWhole } from '../support/files';
import { parseSeconds } from '../support/lists';
import { formatTable, printResult } from '../support/print';
import type { RunSummary } from '../support/solve';
import type { WaterSummary } from '../support/water-summary';
import type { RunOptions } from './run';

interface Options extends RunOptions {
  vary: string[];
  index?: string;
  list?: boolean;
}

interface Row extends Pick<Member, 'index' | 'values' | 'folder'> {
  status: 'done' | 'skipped' | 'failed' | 'pending';
  summary?: RunSummary;
  error?: string;
}

/** These columns would make the printed table too wide, and are in summary.csv only. */
const DETAIL = /\.(friction|moment)[XYZ]$/;

/** The record in a member's folder, if it is of this very member. */
async function ownRecord({ folder, named }: Member): Promise<RunRecord | undefined> {
  const record = await readRecord(folder);
  // As it would be stored, with no key that is undefined.
  const stored = (definition: unknown): unknown => JSON.parse(JSON.stringify(definition));
  return record && isDeepStrictEqual(stored(record.named.definition), stored(named.definition)) ? record : undefined;
}

function chooseMembers(members: Member[], { index, list }: Options): Member[] {
  if (list) return [];
  if (index === undefined) return members;
  if (!/^\d+$/.test(index) || Number(index) >= members.length)
    throw new InputError(`--index must be from 0 to ${members.length - 1}, but is "${index}"`);
  return [members[Number(index)]];
}

/** The peaks at the gauges and the sections of water, and its flooded area, by their headings. */
function peaksOf({ flooded, gauges, sections }: WaterSummary = {}): Record<string, number | null> {
  const places = [...Object.entries(gauges ?? {}), ...Object.entries(sections ?? {})];
  return Object.fromEntries([
    ...(flooded ? [['floodedArea', flooded.area]] : []),
    ...places.flatMap(([name, peak]) => Object.entries(peak).map(([key, value]) => [`${name}.${key}`, value])),
  ]);
}

/** The level of water is shown to a thousandth, however far it is from its datum. */
function showCell(cell: Cell, heading: Cell): string {
  if (typeof cell !== 'number' || Number.isInteger(cell)) return String(cell ?? '');
  return /\.(surface|peakSurface)$/.test(String(heading)) ? formatFinely(cell, 0.001) : formatNumber(cell);
}

function tableOf(rows: Row[], energyOf = (stored: number): number => stored): Cell[][] {
  const components = [...new Set(rows.flatMap(({ summary }) => Object.keys(summary?.errors?.l1 ?? {})))];
  const recorded = [...new Set(rows.flatMap(({ summary }) => Object.keys(summary?.late?.columns ?? {})))];
  const coefficients = [...new Set(rows.flatMap(({ summary }) => Object.keys(coefficientsOf(summary))))];
  const peaks = [...new Set(rows.flatMap(({ summary }) => Object.keys(peaksOf(summary))))];
  const headings = [
    'index',
    ...Object.keys(rows[0].values),
    'status',
    'steps',
    'seconds',
    'energy',
    ...components.map((name) => `l1_${name}`),
    ...recorded,
    ...coefficients,
    ...peaks,
    'adapter',
  ];
  const cells = ({ index, values, status, summary }: Row): Cell[] => [
    ...[index, ...Object.values(values), status],
    ...[
      summary?.steps,
      summary?.seconds,
      summary?.energies && energyOf(summary.energies.total),
      ...components.map((name) => summary?.errors?.l1[name]),
      ...recorded.map((name) => summary?.late?.columns[name]?.mean),
      ...coefficients.map((name) => coefficientsOf(summary)[name]),
      ...peaks.map((name) => peaksOf(summary)[name]),
      summary?.adapter,
    ],
  ];
  return [headings, ...rows.map(cells)];
}

function labelOf({ values }: Pick<Member, 'values'>): string {
  return Object.entries(values)
    .map((pair) => pair.join('='))
    .join(', ');
}

/** A member that has failed is drawn as far as it came. */
async function writeFiles(folder: string, members: Member[], rows: Row[], polar?: Polar): Promise<string[]> {
  const { title } = members[0].named;
  const table = await writeWhole(join(folder, 'summary.csv'), formatCsv(tableOf(rows)));
  const curves = [];
  for (const row of rows.filter(({ status }) => status !== 'pending'))
    curves.push({ label: labelOf(row), columns: await readDiagnostics(row.folder) });
  const adapters = [...new Set(rows.flatMap(({ summary }) => summary?.adapter ?? []))];
  const subtitle = [`${curves.length} of ${rows.length} runs`, ...adapters].join('  ·  ');
  const files = [table, await writePng(join(folder, 'energy.png'), energyFigure(title, subtitle, curves))];
  if (!polar) return files;
  return [...files, await writePng(join(folder, 'polar.png'), { title, subtitle, rows: inRows(polar.panels) })];
}

async function runMember(member: Member, options: Options, source: BackendSource): Promise<Partial<Row>> {
  const earlier = options.force ? undefined : await ownRecord(member);
  if (earlier?.summary) return { status: 'skipped' };
  const { folder, named, index } = member;
  console.error(`\nMember ${index}: ${labelOf(member)}`);
  const record = {
    named,
    adapters: earlier?.adapters ?? [],
    backend: options.backend ?? 'gpu',
    runtime: options.runtime,
  };
  try {
    await new Job({
      folder,
      record,
      resumes: Boolean(earlier),
      checkpointSeconds: parseSeconds(options.checkpointEvery),
      logsOften: true,
    }).run(source);
    return {};
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    console.error(`error: ${error.message}`);
    return { status: 'failed', error: error.message };
  }
}

export async function sweep(argument: string, options: Options): Promise<void> {
  // The same folder each time, so that a rerun finds what is finished.
  const folder = await chooseFolder('', [], { out: options.out ?? join('results', `${parse(argument).name}-sweep`) });
  const members = await listMembers(argument, parseAssignments(options.set), options.vary, folder);
  const chosen = chooseMembers(members, options);
  parseSeconds(options.checkpointEvery);
  for (const member of options.force ? [] : chosen) {
    if (holdsResults(member.folder) && !(await ownRecord(member))) {
      throw new InputError(
        `${member.folder} holds the results of another case. Choose another --out, or add --force to replace them`,
      );
    }
  }

  const outcomes = new Map<Member, Partial<Row>>();
  const source = new BackendSource(options);
  spareThreadsOn(chosen.map(({ named }) => named.definition));
  try {
    for (const member of chosen) outcomes.set(member, await runMember(member, options, source));
  } finally {
    await source.close();
  }

  // From the folders, so that the table also has what other processes have finished.
  const rows: Row[] = [];
  for (const member of members) {
    const summary = (await ownRecord(member))?.summary;
    rows.push({
      index: member.index,
      values: member.values,
      folder: member.folder,
      status: summary ? 'done' : 'pending',
      summary,
      ...outcomes.get(member),
    });
  }
  const polar = polarOf(
    rows.flatMap(({ index, values, summary }) =>
      summary ? { values, summary, definition: members[index].named.definition } : [],
    ),
  );
  const warnings = polar?.warnings ?? [];
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const files = options.list ? [] : await writeFiles(folder, members, rows, polar);
  const table = tableOf(rows, shownEnergy);
  const shown = table.map((cells) =>
    cells.flatMap((cell, column) => (DETAIL.test(String(table[0][column])) ? [] : showCell(cell, table[0][column]))),
  );
  printResult(options, { members: rows, files, warnings }, [
    formatTable(shown),
    files[0] && `Table: ${files[0]}\nPlot:  ${files.slice(1).join(', ')}`,
  ]);
  if (rows.some(({ status }) => status === 'failed')) process.exitCode = 1;
}
