import { groups } from 'd3-array';
import type { ConvergenceRow } from '../analysis/convergence';
import { NORM_NAMES } from '../analysis/norms';
import { quantityOf, type Shown } from '../analysis/quantities';
import { formatNumber } from '../common/format';
import type { LinePlot } from '../render/plot/line-plot';
import { formatCsv } from './csv';

const NORM_SYMBOLS = { l1: 'L¹', l2: 'L²', linf: 'L∞' };

export function componentNames(rows: ConvergenceRow[]): string[] {
  return Object.keys(rows[0].l1);
}

/** For one component, under a row of headings. */
export function convergenceTable(rows: ConvergenceRow[], name: string): string[][] {
  const cells = (row: ConvergenceRow): string[] =>
    NORM_NAMES.flatMap((norm) => [row[norm][name].toExponential(4), row.order[norm][name]?.toFixed(2) ?? '']);
  return [
    ['ε', 'cells', ...NORM_NAMES.flatMap((norm) => [NORM_SYMBOLS[norm], 'order'])],
    ...rows.map((row) => [formatNumber(row.mach), String(row.cells), ...cells(row)]),
  ];
}

export function convergenceCsv(rows: ConvergenceRow[]): string {
  const columns = componentNames(rows).flatMap((name) => NORM_NAMES.map((norm) => ({ name, norm })));
  return formatCsv([
    ['mach', 'cells', ...columns.flatMap(({ name, norm }) => [`${norm}_${name}`, `order_${norm}_${name}`])],
    ...rows.map((row) => [
      row.mach,
      row.cells,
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
    '$\\varepsilon$',
    '$N$',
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

/** The L¹ error against the cells, log-log, with a line of the expected slope. */
export function convergencePlot(rows: ConvergenceRow[], name: string, order: number): LinePlot {
  const ticks = [...new Set(rows.map(({ cells }) => cells))];
  const series = groups(rows, ({ mach }) => mach).map(([mach, group]) => ({
    label: `ε = ${formatNumber(mach)}`,
    x: group.map(({ cells }) => cells),
    y: group.map(({ l1 }) => l1[name]),
    marked: true,
  }));
  const slope = {
    label: `order ${order}`,
    x: ticks,
    y: ticks.map((cells) => 0.5 * rows[0].l1[name] * (ticks[0] / cells) ** order),
    dashed: true,
    colour: 'ink' as const,
  };
  return {
    kind: 'line-plot',
    title: `L¹ error: ${quantityOf(name as Shown).name}`,
    x: { label: 'cells', logarithmic: true, ticks },
    y: { label: '', logarithmic: true },
    series: [...series, slope],
  };
}
