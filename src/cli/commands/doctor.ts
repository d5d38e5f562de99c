import { judgeAgreement } from '../../analysis/agreement';
import { builtInCase } from '../../case/built-in';
import { resolveCase } from '../../case/case';
import { outline } from '../../case/problem';
import { formatBytes, formatCells } from '../../common/format';
import { cpuBackend } from '../../cpu/backend';
import { sizeFault } from '../../gpu/size';
import { largestThatFits } from '../../model/grid';
import { hostMemory, type GpuRuntime } from '../../runtime/runtime';
import type { Backend } from '../../scheme/solver';
import { BackendSimulation } from '../../simulation';
import { withRuntime, type BackendOptions } from '../support/backends';
import { formatTable, printResult, type PrintOptions } from '../support/print';

const SOFTWARE_ADVICE = [
  'This adapter runs on the processor. Its results are right, but a GPU is far faster.',
  ...(process.platform === 'linux'
    ? [
        'If the machine has a GPU: install its Vulkan driver ("vulkaninfo --summary" should list it), join the group',
        '"render", and in a container pass the device through (--gpus all, or --device /dev/dri).',
      ]
    : ['If the machine has a GPU: update its driver and Chrome, and see what chrome://gpu says of WebGPU.']),
];

const LARGER_GRIDS = 'Larger grids go to the slower SwiftShader: see doctor --runtime chrome.';

function largestGrid({ adapter }: GpuRuntime, dimensions: number): number[] {
  const grid = { cells: new Array<number>(dimensions).fill(2 ** 16) };
  const initial = { density: 1, velocity: 0 };
  const problem = outline(resolveCase({ mach: 1, gamma: 2, grid, initial, time: { end: 0 } }));
  return largestThatFits(
    problem.grid,
    (candidate) => !sizeFault({ ...problem, grid: candidate }, adapter, hostMemory()),
  );
}

async function computesCorrectly(backend: Backend): Promise<boolean> {
  const definition = builtInCase('travelling-vortex', { 'grid.cells': [24, 20], mach: 0.05 });
  const gpu = await BackendSimulation.create(definition, backend);
  const cpu = await BackendSimulation.create(definition, cpuBackend());
  await Promise.all([gpu.run(), cpu.run()]);
  return judgeAgreement(await gpu.readFields(), await cpu.readFields(), cpu.problem, cpu.progress.steps).agrees;
}

export async function doctor(options: PrintOptions & BackendOptions): Promise<void> {
  await withRuntime(options, async (runtime) => {
    const { name, software, limits } = runtime.adapter;
    const largestGrids = [2, 3].map((dimensions) => largestGrid(runtime, dimensions));
    const correct = await computesCorrectly(runtime.backend());
    const advice = [
      ...(correct
        ? []
        : ['Do not trust this adapter. Update its driver, and use --backend cpu until this test passes.']),
      ...(software
        ? SOFTWARE_ADVICE
        : ['The largest grids are those that the limits allow; the memory of the GPU may allow less.']),
      ...(software && runtime.name === 'node' ? [LARGER_GRIDS] : []),
    ].join('\n');

    const document = {
      node: process.version,
      browser: runtime.description,
      adapter: name,
      software,
      limits,
      largestGrids,
      correct,
      advice,
    };
    printResult(options, document, [
      formatTable([
        ['Node', `${process.version} on ${process.platform} ${process.arch}, ${formatBytes(hostMemory())} of memory`],
        ['WebGPU from', runtime.description],
        ['Adapter', name],
        ['Largest grids', largestGrids.map(formatCells).join(', ')],
        ['Test run', correct ? 'agrees with the CPU reference' : 'DIFFERS from the CPU reference'],
      ]),
      formatTable(
        Object.entries(limits).map(([limit, value]) => [
          limit,
          limit.endsWith('Size') ? formatBytes(value) : String(value),
        ]),
      ),
      advice,
    ]);
    if (!correct) process.exitCode = 1;
  });
}
