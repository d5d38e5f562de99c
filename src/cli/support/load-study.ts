import { convergeLoads, type ConvergedLoad, type LoadRun } from '../../analysis/load-convergence';
import { formatCells, formatEstimate, formatNumber } from '../../common/format';
import { formatCsv } from '../../io/csv';
import { waveParameter, type WaveKeys } from '../../model/wave-parameter';
import { formatTable } from './print';

/** What `converge` finds of one body, at one Mach number. */
export interface LoadStudy extends WaveKeys {
  body: string;
  /** Of each grid, from the coarsest. */
  cells: number[][];
  loads: Record<string, ConvergedLoad>;
}

export function studyLoads({ mach, gravity, froude }: WaveKeys, runs: LoadRun[]): LoadStudy[] {
  const cells = runs.map(({ model }) => model.grid.cells);
  return Object.entries(convergeLoads(runs)).map(([body, loads]) => ({ body, mach, gravity, froude, cells, loads }));
}

export function loadStudyCsv(studies: LoadStudy[]): string {
  const grids = studies[0].cells.map((cells) => `on_${cells.join('x')}`);
  return formatCsv([
    [waveParameter(studies[0]).key, 'body', 'quantity', 'value', 'uncertainty', 'order', ...grids],
    ...studies.flatMap((study) =>
      Object.entries(study.loads).map(([name, { value, uncertainty, order, values }]) => [
        ...[waveParameter(study).value, study.body, name],
        ...[value, uncertainty, order, ...values],
      ]),
    ),
  ]);
}

export function formatLoadStudy(study: LoadStudy): string {
  const { body, cells, loads } = study;
  const { symbol, value: wave } = waveParameter(study);
  const rows = Object.entries(loads).map(([name, { value, uncertainty, order, values }]) => [
    `  ${name}`,
    ...values.map((each) => formatNumber(each, 5)),
    order === null ? 'none' : order.toFixed(1),
    formatEstimate(value, uncertainty),
  ]);
  const table = formatTable([
    [`${body}, ${symbol} = ${formatNumber(wave)}`, ...cells.map(formatCells), 'order', 'extrapolated'],
    ...rows,
  ]);
  const domain = loads.drag?.domain
    ? `and ${formatNumber((100 * loads.drag.domain) / Math.abs(loads.drag.value), 2)}% for the finite domain`
    : 'but not for the size of the domain';
  const unordered = rows.some((row) => row.at(-2) === 'none')
    ? '\n  Where the grids show no order, the value is that of the finest, with a wider bar.'
    : '';
  return `${table}\n  ± allows for the grid and for the drift in time, ${domain}.${unordered}`;
}
