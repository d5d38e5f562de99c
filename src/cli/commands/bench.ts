import { arch, availableParallelism, cpus, release, type } from 'node:os';
import { join } from 'node:path';
import { machineRows, speedRows } from '../../../bench/machine-report';
import type { Measurement, Trial } from '../../../bench/measure';
import { measureReference, type ReferenceSpeed } from '../../../bench/reference';
import { benchmarkPage, describeReference, resultRows, type Benchmark, type Machine } from '../../../bench/report';
import { compareSteps, stepCostRows } from '../../../bench/staggered';
import { vortex } from '../../../bench/timing';
import { describeEqualAccuracy, studyWork, workRows, type WorkCurve } from '../../../bench/work';
import { TERRAIN_STUDY, VORTEX_STUDY, type WorkStudy } from '../../../bench/work-studies';
import { version } from '../../../package.json';
import { outline } from '../../case/problem';
import { formatNumber } from '../../common/format';
import type { TuningName } from '../../gpu/device/tuning';
import type { GpuRuntime } from '../../runtime/runtime';
import type { PressureSolver } from '../../scheme/problem';
import { withRuntime, type BackendOptions } from '../support/backends';
import { chooseFolder, renderPng, writeWhole, type OutputOptions } from '../support/files';
import { parseNumbers } from '../support/lists';
import { formatTable, printResult, type PrintOptions } from '../support/print';

interface Options extends BackendOptions, OutputOptions, PrintOptions {
  cells?: string;
  mach?: string;
  work?: boolean;
  staggered?: boolean;
  solver?: string;
  tuning?: TuningName;
}

const DEFAULT_CELLS = { software: [128, 256, 512], hardware: [256, 512, 1024, 2048] };

/** Jacobi and plain CG take too long on more at low Mach number. */
const CELLS_FOR_ALL_SOLVERS = 32;

function listTrials(options: Options, defaultCells: number[]): Trial[] {
  const machs = parseNumbers('mach', options.mach ?? '1e-6,1e-2,1');
  const trials = (sizes: number[], solvers: string[]): Trial[] =>
    solvers.flatMap((solver) =>
      machs.flatMap((mach) =>
        sizes.map((cells) => ({ cells, mach, solver: solver as PressureSolver, tuning: options.tuning })),
      ),
    );
  const chosen = trials(
    options.cells ? parseNumbers('cells', options.cells) : defaultCells,
    (options.solver ?? 'auto').split(','),
  );
  return options.cells || options.solver
    ? chosen
    : [...chosen, ...trials([CELLS_FOR_ALL_SOLVERS], ['jacobi', 'cg', 'fft'])];
}

function describeMachine(): Machine {
  return {
    processor: cpus().at(0)?.model.trim() || 'unnamed processor',
    threads: availableParallelism(),
    // The rest of a kernel's name may be that of its owner.
    system: `${type()} ${release().split(/[^\d.]/)[0]} ${arch()}`,
    node: process.versions.node,
  };
}

function describeWork(study: WorkStudy, curves: WorkCurve[]): string {
  return `${study.title}:\n${formatTable(workRows(study, curves))}`;
}

function describeDetails(benchmark: Benchmark): (string | undefined)[] {
  return [
    `Adapter: ${benchmark.adapter}. Counts are for one step, and bytes for one cell.`,
    formatTable(resultRows(benchmark)),
    describeReference(benchmark),
    benchmark.staggered && formatTable(stepCostRows(benchmark.staggered)),
    benchmark.work && describeWork(VORTEX_STUDY, benchmark.work),
    benchmark.terrainWork && describeWork(TERRAIN_STUDY, benchmark.terrainWork),
    benchmark.terrainWork && describeEqualAccuracy(benchmark.terrainWork),
  ];
}

/** It is fenced, so that its columns stay in line where Markdown is read. */
function describeForSharing(benchmark: Benchmark): string {
  const tables = [machineRows(benchmark), speedRows(benchmark)].map(formatTable).join('\n\n');
  return ['To tell us what your machine does, paste this into an issue:', '```', tables, '```'].join('\n');
}

export async function bench(options: Options): Promise<void> {
  const folder = await chooseFolder('bench', ['bench.json', 'bench.html'], options);
  const isWhole = !(options.cells || options.mach || options.solver);
  const measure = async (runtime: GpuRuntime): Promise<Benchmark> => {
    const { name, software } = runtime.adapter;
    const kind = software ? 'software' : 'hardware';
    const trials = listTrials(options, DEFAULT_CELLS[kind]);
    for (const { cells, mach, solver } of trials) runtime.backend().checkSize(outline(vortex(cells, mach, solver)));
    console.error(`Adapter: ${name}`);

    const results: Measurement[] = [];
    for (const trial of trials) {
      console.error(
        `${results.length + 1} of ${trials.length}: ${trial.cells}², ε = ${formatNumber(trial.mach)}, ${trial.solver}`,
      );
      results.push(await runtime.benchmark(trial));
    }
    const cpuReference: ReferenceSpeed[] = [];
    const largest = Math.max(...trials.map(({ cells }) => cells));
    for (const mach of new Set(trials.map((trial) => trial.mach)))
      cpuReference.push(await measureReference(largest, mach));
    const studies = options.work || isWhole;
    const middle = options.cells ? largest : DEFAULT_CELLS[kind].at(-2)!;
    const curvesOf = async (study: WorkStudy): Promise<WorkCurve[] | undefined> =>
      studies ? studyWork(runtime.backend(options.tuning), study, console.error) : undefined;
    return {
      formatVersion: 1,
      version,
      machine: describeMachine(),
      adapter: name,
      software,
      runtime: runtime.description,
      tuning: options.tuning ?? kind,
      results,
      cpuReference,
      staggered: options.staggered || isWhole ? await compareSteps(runtime.backend(options.tuning), middle) : undefined,
      work: await curvesOf(VORTEX_STUDY),
      terrainWork: await curvesOf(TERRAIN_STUDY),
    };
  };
  const asked = listTrials(options, []).map(({ cells, mach, solver }) => outline(vortex(cells, mach, solver)));
  const benchmark = await withRuntime(options, measure, asked);

  const files = [
    await writeWhole(join(folder, 'bench.json'), JSON.stringify(benchmark, null, 2)),
    await writeWhole(join(folder, 'bench.html'), await benchmarkPage(benchmark, renderPng)),
  ];
  // Unless some part was asked for, the details are left to the page.
  const wantsDetails = !isWhole || options.work || options.staggered;
  printResult(options, { ...benchmark, files }, [
    ...(wantsDetails ? describeDetails(benchmark) : []),
    describeForSharing(benchmark),
    `Report: ${files[1]}`,
  ]);
}
