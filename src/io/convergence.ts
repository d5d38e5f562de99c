import { componentNames, refinementOf, type ConvergenceRow } from '../analysis/convergence';
import { NORM_NAMES } from '../analysis/norms';
import { formatNumber } from '../common/format';
import { waveParameter } from '../model/wave-parameter';
import { formatCsv } from './csv';

const NORM_SYMBOLS = { l1: 'L¹', l2: 'L²', linf: 'L∞' };

/** For one component, under a row of headings. */
export function convergenceTable(rows: ConvergenceRow[], name: string): string[][] {
  const cells = (row: ConvergenceRow): string[] =>
    NORM_NAMES.flatMap((norm) => [row[norm][name].toExponential(4), row.order[norm][name]?.toFixed(2) ?? '']);
  return [
    [
      waveParameter(rows[0]).symbol,
      refinementOf(rows[0]).key,
      ...NORM_NAMES.flatMap((norm) => [NORM_SYMBOLS[norm], 'order']),
    ],
    ...rows.map((row) => [formatNumber(waveParameter(row).value), String(refinementOf(row).count), ...cells(row)]),
  ];
}

export function convergenceCsv(rows: ConvergenceRow[]): string {
  const columns = componentNames(rows).flatMap((name) => NORM_NAMES.map((norm) => ({ name, norm })));
  return formatCsv([
    [
      waveParameter(rows[0]).key,
      refinementOf(rows[0]).key,
      ...columns.flatMap(({ name, norm }) => [`${norm}_${name}`, `order_${norm}_${name}`]),
    ],
    ...rows.map((row) => [
      waveParameter(row).value,
      refinementOf(row).count,
      ...columns.flatMap(({ name, norm }) => [row[norm][name], row.order[norm][name]]),
    ]),
  ]);
}

/** One `tabular` for each component, with no package needed. */
export function convergenceLatex(rows: ConvergenceRow[]): string {
  const math = (cell: string): string =>
    cell && `$${cell.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}').replace(/^1 \\times /, '')}$`;
  const line = (cells: string[]): string => `  ${cells.join(' & ')} \\\\\n`;
  const headings = line([
    `$${waveParameter(rows[0]).latex}$`,
    rows[0].steps ? 'steps' : '$N$',
    ...['1', '2', '\\infty'].flatMap((power) => [`$L^${power}$ error`, 'order']),
  ]);
  const tables = componentNames(rows).map((name) => {
    const body = convergenceTable(rows, name)
      .slice(1)
      .map((cells) => line(cells.map(math)));
    return `% ${name}\n\\begin{tabular}{rrrrrrrr}\n  \\hline\n${headings}  \\hline\n${body.join('')}  \\hline\n\\end{tabular}\n`;
  });
  return tables.join('\n');
}
