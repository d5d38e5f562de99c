import { BUILT_IN_NAMES, builtInCase, builtInText } from '../../case/built-in';
import { formatCells } from '../../common/format';
import { describeWaves } from '../../model/wave-parameter';
import { printResult, type PrintOptions } from '../support/print';

export async function cases(name: string | undefined, options: PrintOptions): Promise<void> {
  if (name !== undefined) return printResult(options, builtInCase(name), [builtInText(name).trimEnd()]);
  const entries = BUILT_IN_NAMES.map((each) => {
    const { title, description, source, mach, grid } = builtInCase(each);
    return { name: each, title, description, source, mach, cells: grid.cells };
  });
  printResult(options, { cases: entries }, [
    ...entries.map(
      (entry) =>
        `${entry.name}  (${formatCells(entry.cells)}, ${describeWaves(builtInCase(entry.name))})\n  ${entry.description}`,
    ),
    'Run one with "allmach run NAME". To start your own: allmach cases NAME > mine.yaml',
  ]);
}
