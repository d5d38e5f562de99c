import { join } from 'node:path';
import type { Fields } from '../../case/fields';
import { RunError } from '../../errors';
import { npzStream, resultArrays } from '../../io/npz';
import { resultFigure } from '../../io/pictures';
import { BackendSimulation } from '../../simulation';
import { withBackend, type BackendOptions } from '../backends';
import { loadCase, parseAssignments } from '../case-argument';
import { chooseFolder, renderPng, writeWhole, type OutputOptions } from '../files';
import { formatErrors, printResult, type PrintOptions } from '../print';
import { announce, describeRun, solve } from '../solve';

interface Options extends BackendOptions, OutputOptions, PrintOptions {
  set?: string[];
}

async function save(
  stem: string,
  title: string,
  simulation: BackendSimulation,
  fields: Fields,
  exact?: Partial<Fields>,
): Promise<string[]> {
  const { case: definition, adapter } = simulation;
  return [
    await writeWhole(`${stem}.npz`, npzStream(resultArrays(definition.grid, fields))),
    await writeWhole(
      `${stem}.png`,
      await renderPng(resultFigure({ title, definition, frame: simulation.frame, adapter, fields, exact })),
    ),
  ];
}

export async function run(argument: string, options: Options): Promise<void> {
  const named = await loadCase(argument, parseAssignments(options.set));
  const { name, title, definition } = named;
  const folder = await chooseFolder(name, ['final.npz', 'final.png'], options);

  await withBackend(options, async (backend) => {
    const simulation = await BackendSimulation.create(definition, backend);
    announce(named);
    console.error(`Adapter: ${backend.adapter}`);

    const { summary, fields, exact } = await solve(simulation, backend.kind.toUpperCase()).catch(
      async (error: unknown) => {
        // A lost device leaves nothing to read.
        const lastGood = error instanceof RunError && (await simulation.readFields().catch(() => undefined));
        if (!lastGood) throw error;
        const files = await save(join(folder, 'last-good'), title, simulation, lastGood);
        throw new RunError(`${error.message}\nThe state before that step is in ${files.join(' and ')}`);
      },
    );
    await simulation.dispose();

    const files = await save(join(folder, 'final'), title, simulation, fields, exact);
    const document = {
      case: name,
      backend: backend.kind,
      cells: definition.grid.cells,
      mach: definition.mach,
      ...summary,
      files,
    };
    printResult(options, document, [
      describeRun(summary),
      summary.errors && formatErrors('Against the exact solution', summary.errors),
      `Fields:  ${files[0]}\nPicture: ${files[1]}`,
    ]);
  });
}
