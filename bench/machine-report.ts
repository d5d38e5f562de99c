import { formatNumber } from '../src/common/format';
import type { Measurement } from './measure';
import { millions, type Benchmark } from './report';
import { FLOW_PAST_BODY } from './staggered';

/** A copy reads one f32 and writes one. */
const COPIED_BYTES_PER_CELL = 8;

const gigabytesCopiedPerSecond = ({ cells, copyMilliseconds }: Measurement): number =>
  (COPIED_BYTES_PER_CELL * cells ** 2) / (1e6 * copyMilliseconds);

/** The bytes that a step moves in a second, over those that a copy of the same grid does. */
const shareOfCopy = ({ bytesMovedPerCellStep, copyPasses }: Measurement): number =>
  bytesMovedPerCellStep / (COPIED_BYTES_PER_CELL * copyPasses);

/** What the benchmark ran on. It names no user, host or path, as it is meant to be shared. */
export function machineRows({ version, machine, runtime, adapter, software, tuning }: Benchmark): string[][] {
  return [
    ['allmach', version],
    ['Runtime', `${runtime}; Node ${machine.node} on ${machine.system}`],
    ['Adapter', adapter],
    ['Kind', software ? 'Software, on the processor. These are not the timings of a GPU.' : 'GPU'],
    ['Tuning', `For ${tuning} adapters`],
    ['Processor', `${machine.processor}, ${machine.threads} ${machine.threads === 1 ? 'thread' : 'threads'}`],
  ];
}

/** The plain box on each grid, at the first Mach number and with the first solver; and the body, if it was timed. */
export function speedRows({ results, staggered = [] }: Benchmark): string[][] {
  const [first] = results;
  const boxes = results.filter(({ mach, solver }) => mach === first.mach && solver === first.solver);
  const solver = first.solver === 'auto' ? '' : `, ${first.solver}`;
  const boxRows = boxes.map((box) => [
    `Plain box, ε = ${formatNumber(box.mach)}${solver}`,
    `${box.cells}²`,
    millions(box.cellStepsPerSecond),
    formatNumber(box.copyPasses, 3),
    `${Math.round(100 * shareOfCopy(box))}% of ${formatNumber(gigabytesCopiedPerSecond(box), 3)} GB/s`,
  ]);
  // The bytes of the multigrid are not counted, as its kernels return early once it has converged.
  const bodyRows = staggered
    .filter(({ flow }) => flow === FLOW_PAST_BODY)
    .map(({ cells, milliseconds }) => {
      const box = boxes.find((each) => each.cells === cells);
      const copyPasses = box ? formatNumber(milliseconds / box.copyMilliseconds, 3) : '';
      return ['With a body', `${cells}²`, millions((1000 * cells ** 2) / milliseconds), copyPasses, ''];
    });
  return [['Flow', 'Grid', 'M cell-steps/s', 'Copy passes', 'Share of copy bandwidth'], ...boxRows, ...bodyRows];
}
