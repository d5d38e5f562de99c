import { groups } from 'd3-array';
import { refinementOf, type ConvergenceRow } from '../analysis/convergence';
import { quantityOf, type QuantityName } from '../model/quantities';
import { describeWaves } from '../model/wave-parameter';
import type { LinePlot } from './plot/line-plot';

/** The L¹ error against the cells or the steps, log-log, with a line of the expected slope. */
export function convergencePlot(rows: ConvergenceRow[], name: string, order: number): LinePlot {
  const ticks = [...new Set(rows.map((row) => refinementOf(row).count))];
  const series = groups(rows, ({ mach }) => mach).map(([, group]) => ({
    label: describeWaves(group[0]),
    x: group.map((row) => refinementOf(row).count),
    y: group.map(({ l1 }) => l1[name]),
    marked: true,
  }));
  const slope = {
    label: `order ${order}`,
    x: ticks,
    y: ticks.map((count) => 0.5 * rows[0].l1[name] * (ticks[0] / count) ** order),
    dashed: true,
    colour: 'ink' as const,
  };
  return {
    kind: 'line-plot',
    title: `L¹ error: ${quantityOf(name as QuantityName).name}`,
    x: { label: refinementOf(rows[0]).key, logarithmic: true, ticks },
    y: { label: '', logarithmic: true },
    series: [...series, slope],
  };
}
