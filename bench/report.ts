import { groups } from 'd3-array';
import { formatNumber } from '../src/common/format';
import { image, markup, page, table, type Markup } from '../src/io/html';
import type { Figure } from '../src/render/plot/figure';
import type { LinePlot } from '../src/render/plot/line-plot';
import type { Measurement } from './measure';
import type { ReferenceSpeed } from './reference';
import { stepCostRows, type StepCost } from './staggered';
import { describeEqualAccuracy, workPlots, workRows, type WorkCurve } from './work';
import { TERRAIN_STUDY, VORTEX_STUDY, type WorkStudy } from './work-studies';

export interface Machine {
  processor: string;
  /** Those that this process may use. */
  threads: number;
  system: string;
  node: string;
}

export interface Benchmark {
  formatVersion: 1;
  /** Of allmach. */
  version: string;
  machine: Machine;
  adapter: string;
  software: boolean;
  runtime: string;
  tuning: string;
  results: Measurement[];
  cpuReference: ReferenceSpeed[];
  staggered?: StepCost[];
  work?: WorkCurve[];
  /** Its `mach` is the Froude number. */
  terrainWork?: WorkCurve[];
}

export const millions = (speed: number): string => formatNumber(speed / 1e6, 3);

export function resultRows({ results }: Benchmark): string[][] {
  const rows = results.map((result) => [
    `${result.cells}²`,
    formatNumber(result.mach),
    result.solver,
    `${millions(result.cellStepsPerSecond)} (${result.spread.map(millions).join('–')})`,
    ...[
      result.copyPasses,
      result.dispatchesPerStep,
      result.readbacksPerStep,
      Object.values(result.iterationsPerStep).reduce((sum, count) => sum + count),
      result.bytesPerCell,
      result.bytesMovedPerCellStep,
    ].map((value) => formatNumber(value, 3)),
  ]);
  return [
    [
      'Grid',
      'ε',
      'Solver',
      'M cell-steps/s',
      'Copy passes',
      'Dispatches',
      'Read-backs',
      'Iterations',
      'B stored',
      'B moved',
    ],
    ...rows,
  ];
}

export function describeReference({ cpuReference }: Benchmark): string {
  const speeds = cpuReference.map(
    ({ cells, mach, cellStepsPerSecond }) =>
      `${millions(cellStepsPerSecond)} at ε = ${formatNumber(mach)} on ${cells}²`,
  );
  return `The CPU reference (f64, one thread), in million cell-steps a second: ${speeds.join(', ')}.`;
}

function againstSize(results: Measurement[], title: string, of: (result: Measurement) => number): LinePlot {
  const series = groups(results, ({ mach }) => `ε = ${formatNumber(mach)}`).map(([label, group]) => ({
    label,
    x: group.map(({ cells }) => cells),
    y: group.map(of),
    marked: true,
  }));
  const ticks = [...new Set(results.map(({ cells }) => cells))].filter(
    (cells, i, all) => i === 0 || cells > 1.2 * all[i - 1],
  );
  return {
    kind: 'line-plot',
    title,
    x: { label: 'cells along a side', logarithmic: true, ticks },
    y: { label: '', lowest: 0 },
    series,
  };
}

export async function benchmarkPage(
  benchmark: Benchmark,
  render: (figure: Figure) => Promise<Uint8Array>,
): Promise<string> {
  const { adapter, software, runtime, tuning, results, staggered, work, terrainWork } = benchmark;
  const plots = [];
  for (const [solver, group] of groups(results, (result) => result.solver)) {
    if (plots.length > 0 && new Set(group.map(({ cells }) => cells)).size < 2) continue;
    const panels = [
      againstSize(group, 'Million cell-steps a second', (result) => result.cellStepsPerSecond / 1e6),
      againstSize(group, 'Copy passes a step', (result) => result.copyPasses),
    ];
    plots.push(
      image(
        await render({ title: `Pressure solver: ${solver}`, subtitle: adapter, rows: [panels] }),
        `Speed against size with ${solver}`,
      ),
    );
  }
  const profiles = results.map(({ cells, mach, solver, kernelMilliseconds }) => {
    const kernels = Object.entries(kernelMilliseconds).sort(([, a], [, b]) => b - a);
    const total = kernels.reduce((sum, [, time]) => sum + time, 0);
    const rows = kernels.map(([name, time]) => [
      name,
      formatNumber(time, 3),
      `${'█'.repeat(Math.round((50 * time) / total))} ${Math.round((100 * time) / total)}%`,
    ]);
    return markup`<details><summary>${cells}², ε = ${formatNumber(mach)}, ${solver}</summary>${table([['Kernel', 'ms a step', 'Share'], ...rows])}</details>`;
  });
  const workSection = async (study: WorkStudy, curves: WorkCurve[]): Promise<Markup[]> => [
    markup`<p>${study.title}, on ever finer grids.</p>${table(workRows(study, curves))}`,
    image(await render({ title: '', subtitle: '', rows: [workPlots(study, curves)] }), 'Error against wall time'),
  ];
  return page('allmach benchmark', [
    markup`<p><strong>${adapter}</strong>, through ${runtime}, tuned for ${tuning}.</p>`,
    software && markup`<p class="fail">This adapter runs on the processor. These are not the timings of a GPU.</p>`,
    markup`<p>The travelling vortex with ARS(2,2,2). Speeds are the median and the range of warm batches of steps, each ended by a read-back.
      A copy pass is the time in which this adapter copies one f32 field. Counts are for one step, and bytes for one cell.
      Each result was checked against the exact solution.</p>`,
    plots,
    table(resultRows(benchmark)),
    markup`<p>${describeReference(benchmark)}</p><h2>Time by kernel</h2>${profiles}`,
    staggered && [markup`<h2>Bodies and terrain</h2>`, table(stepCostRows(staggered))],
    work && [markup`<h2>Work against error</h2>`, await workSection(VORTEX_STUDY, work)],
    terrainWork && [
      await workSection(TERRAIN_STUDY, terrainWork),
      markup`<p>${describeEqualAccuracy(terrainWork)}</p>`,
    ],
  ]);
}
