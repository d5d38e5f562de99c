import { join } from 'node:path';
import { componentNames, errorsAgainstFiner, withOrders, type ConvergenceRow } from '../../analysis/convergence';
import type { ErrorTable } from '../../analysis/norms';
import { outline } from '../../case/problem';
import { InputError } from '../../common/errors';
import { formatCells, formatNumber } from '../../common/format';
import { convergenceCsv, convergenceLatex, convergenceTable } from '../../io/convergence';
import type { Fields } from '../../model/fields';
import { scaledCells } from '../../model/grid';
import type { Model } from '../../model/model';
import { describeWaves } from '../../model/wave-parameter';
import { convergencePlot } from '../../render/convergence';
import { describeScheme } from '../../render/pictures';
import { inRows } from '../../render/plot/figure';
import type { Backend } from '../../scheme/solver';
import { withBackend, type BackendOptions } from '../support/backends';
import { loadCase, parseAssignments, startCase, type NamedCase } from '../support/case-argument';
import { chooseFolder, renderPng, writeWhole, type OutputOptions } from '../support/files';
import { parseNumbers } from '../support/lists';
import { formatTable, printResult, type PrintOptions } from '../support/print';
import { solve } from '../support/solve';

interface Options extends BackendOptions, OutputOptions, PrintOptions {
  set?: string[];
  cells: string;
  mach?: string;
}

const FILES = ['convergence.csv', 'convergence.tex', 'convergence.png'];

/** The cases differ in their grids only, and start with the coarsest. */
async function study(cases: NamedCase[], backend: Backend, warnings: Set<string>): Promise<ConvergenceRow[]> {
  const results: { cells: number; errors: ErrorTable }[] = [];
  let coarser: { problem: Model; fields: Fields } | undefined;
  for (const named of cases) {
    const { grid } = named.definition;
    const label = `${describeWaves(named.definition)}, ${formatCells(grid.cells)}`;
    console.error(label);
    const simulation = await startCase(named, backend);
    const { fields, summary } = await solve(simulation, label).finally(() => simulation.dispose());
    for (const text of summary.warnings) warnings.add(`${label}: ${text}`);
    if (summary.errors) results.push({ cells: Math.max(...grid.cells), errors: summary.errors });
    else if (coarser)
      results.push({
        cells: Math.max(...coarser.problem.grid.cells),
        errors: errorsAgainstFiner(coarser, { problem: simulation.problem, fields }),
      });
    coarser = { problem: simulation.problem, fields };
  }
  return withOrders(cases[0].definition, results);
}

export async function converge(argument: string, options: Options): Promise<void> {
  const overrides = parseAssignments(options.set);
  const { name, title, definition } = await loadCase(argument, overrides);
  const sides = parseNumbers('cells', options.cells).sort((a, b) => a - b);
  if (!definition.exact && sides.length < 2)
    throw new InputError('This case has no exact solution, so --cells needs at least two grids to compare');
  const studies: NamedCase[][] = [];
  for (const mach of options.mach ? parseNumbers('mach', options.mach) : [definition.mach]) {
    const loading = sides.map((side) =>
      loadCase(argument, { ...overrides, mach, 'grid.cells': scaledCells(definition.grid, side) }),
    );
    studies.push(await Promise.all(loading));
  }
  const folder = await chooseFolder(`${name}-convergence`, FILES, options);

  await withBackend(options, async (backend) => {
    for (const each of studies[0]) backend.checkSize(outline(each.definition));
    console.error(`Adapter: ${backend.adapter}`);
    const rows: ConvergenceRow[] = [];
    const warnings = new Set<string>();
    for (const cases of studies) rows.push(...(await study(cases, backend, warnings)));

    const against = definition.exact ? 'the exact solution' : 'the next finer grid';
    const subtitle = [
      `t = ${formatNumber(definition.time.end)}`,
      `against ${against}`,
      describeScheme(definition),
      backend.adapter,
    ].join('  ·  ');
    const panels = componentNames(rows).map((component) =>
      convergencePlot(rows, component, definition.scheme.order === 'high' ? 4 : 2),
    );
    const contents = [
      convergenceCsv(rows),
      convergenceLatex(rows),
      await renderPng({ title, subtitle, rows: inRows(panels) }),
    ];
    const files = await Promise.all(FILES.map((file, i) => writeWhole(join(folder, file), contents[i])));
    printResult(options, { case: name, adapter: backend.adapter, against, rows, warnings: [...warnings], files }, [
      ...componentNames(rows).map(
        (component) => `${component}, against ${against}\n${formatTable(convergenceTable(rows, component))}`,
      ),
      `Files: ${files.join(', ')}`,
    ]);
  });
}
