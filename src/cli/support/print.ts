import type { LateBehaviour } from '../../analysis/late-behaviour';
import { NORM_NAMES, type ErrorTable } from '../../analysis/norms';
import { formatNumber } from '../../common/format';

export interface PrintOptions {
  json?: boolean;
}

/** The one thing that a command writes to standard output: a JSON document, or paragraphs for people. */
export function printResult({ json }: PrintOptions, document: unknown, paragraphs: (string | undefined)[]): void {
  console.log(json ? JSON.stringify(document, null, 2) : paragraphs.filter(Boolean).join('\n\n'));
}

export function formatTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function formatErrors(
  heading: string,
  table: ErrorTable,
  extra: Record<string, Record<string, number>> = {},
): string {
  const columns = [...NORM_NAMES.map((norm) => table[norm]), ...Object.values(extra)];
  const rows = Object.keys(table.l1).map((name) => [
    `  ${name}`,
    ...columns.map((column) => column[name].toExponential(4)),
  ]);
  return formatTable([[heading, 'L¹', 'L²', 'L∞', ...Object.keys(extra)], ...rows]);
}

export function formatLate(from: number, columns: Record<string, LateBehaviour>): string {
  const rows = Object.entries(columns).map(([name, { mean, amplitude, drift, frequency }]) => [
    `  ${name}`,
    formatNumber(mean, 5),
    formatNumber(amplitude, 3),
    formatNumber(drift, 2),
    frequency === null ? '' : formatNumber(frequency, 4),
  ]);
  return formatTable([[`From t = ${formatNumber(from)}`, 'mean', 'amplitude', 'drift', 'frequency'], ...rows]);
}
