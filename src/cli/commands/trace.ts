import { join } from 'node:path';
import { vortex } from '../../../bench/timing';
import { traceRows, type StepTrace } from '../../../bench/trace/trace';
import { builtInCase } from '../../case/built-in';
import { formatCells } from '../../common/format';
import type { TuningName } from '../../gpu/device/tuning';
import { withRuntime, type BackendOptions } from '../support/backends';
import { chooseFolder, writeWhole, type OutputOptions } from '../support/files';
import { parseNumbers } from '../support/lists';
import { formatTable, printResult, type PrintOptions } from '../support/print';

export interface TraceOptions extends BackendOptions, OutputOptions, PrintOptions {
  cells?: string;
  tuning?: TuningName;
}

/** `bench --trace`: how well each dispatch of a step would use the memory of a real GPU. */
export async function trace(options: TraceOptions): Promise<void> {
  const folder = await chooseFolder('trace', ['trace.json'], options);
  const cases = options.cells
    ? parseNumbers('cells', options.cells).map((cells) => vortex(cells, 1e-6, 'auto'))
    : [vortex(1024, 1e-6, 'auto'), vortex(4096, 1e-6, 'auto'), builtInCase('taylor-green-3d', { 'grid.cells': 256 })];
  const traces = await withRuntime(options, async (runtime) => {
    const found: StepTrace[] = [];
    for (const definition of cases) found.push(await runtime.trace(definition, options.tuning));
    return found;
  });
  const document = { formatVersion: 1, tuning: options.tuning ?? 'hardware', traces };
  const files = [await writeWhole(join(folder, 'trace.json'), JSON.stringify(document, null, 2))];
  printResult(
    options,
    { ...document, files },
    traces.map(
      (each) =>
        `${formatCells(each.cells)}: ${Math.round(100 * each.usefulShare)}% useful bytes over a step\n${formatTable(traceRows(each))}`,
    ),
  );
}
