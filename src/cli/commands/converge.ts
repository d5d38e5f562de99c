import { join } from 'node:path';
import {
  componentNames,
  errorsAgainstFiner,
  withOrders,
  type ConvergenceRow,
  type Resolution,
} from '../../analysis/convergence';
import type { LoadRun } from '../../analysis/load-convergence';
import type { ErrorTable } from '../../analysis/norms';
import type { Overrides } from '../../case/parse';
import { outline } from '../../case/problem';
import { studySides, withSide } from '../../case/refinement';
import type { Case } from '../../case/schema';
import { isStaggered } from '../../case/scheme-choice';
import { InputError } from '../../common/errors';
import { formatCells, formatNumber } from '../../common/format';
import { convergenceCsv, convergenceLatex, convergenceTable } from '../../io/convergence';
import type { Fields } from '../../model/fields';
import type { Model } from '../../model/model';
import { describeWaves } from '../../model/wave-parameter';
import { convergencePlot } from '../../render/convergence';
import { describeScheme } from '../../render/captions';
import { inRows } from '../../render/plot/figure';
import { orderOf } from '../../scheme/order-conditions';
import type { Backend } from '../../scheme/solver';
import { withBackend, type BackendOptions } from '../support/backends';
import { loadCase, parseAssignments, startCase, type NamedCase } from '../support/case-argument';
import { chooseFolder, renderPng, writeWhole, type OutputOptions } from '../support/files';
import { parseNumbers } from '../support/lists';
import { formatLoadStudy, loadStudyCsv, studyLoads, type LoadStudy } from '../support/load-study';
import { formatTable, printResult, type PrintOptions } from '../support/print';
import { solve } from '../support/solve';

interface Options extends BackendOptions, OutputOptions, PrintOptions {
  set?: string[];
  cells?: string;
  steps?: string;
  mach?: string;
}

const FILES = ['convergence.csv', 'convergence.tex', 'convergence.png'];
const LOADS_FILE = 'forces.csv';

const DEFAULT_SIDES = [20, 40, 80];

/** The runs of a study, from the coarsest. */
interface Plan {
  runs: { resolution: Resolution; changes: Overrides }[];
  against: 'the exact solution' | 'the next finer grid' | 'the next shorter step';
  /** That of the scheme, in what is refined. */
  order: number;
}

/** A grid that was chosen to suit a body, or a focus, is the finest by default. */
function planGrids(definition: Case, list?: string): Plan {
  const { grid, exact, scheme, bodies = {} } = definition;
  const usual = grid.focus || Object.keys(bodies).length > 0 ? [...new Set(studySides(grid))] : DEFAULT_SIDES;
  const sides = list === undefined ? usual : parseNumbers('cells', list).sort((a, b) => a - b);
  if (!exact && sides.length < 2)
    throw new InputError('This case has no exact solution, so --cells needs at least two grids to compare');
  return {
    runs: sides.map((cells) => ({ resolution: { cells }, changes: withSide(grid, cells) })),
    against: exact ? 'the exact solution' : 'the next finer grid',
    order: scheme.order === 'high' && !isStaggered(definition) ? 4 : 2,
  };
}

/** The error of the grid would hide that of the steps from an exact solution, but between two runs it cancels. */
function planSteps(definition: Case, list: string): Plan {
  const counts = parseNumbers('steps', list).sort((a, b) => a - b);
  const cells = Math.max(...definition.grid.cells);
  if (counts.length < 2) throw new InputError('--steps needs at least two numbers to compare, and three for an order');
  if (definition.time.end === 0) throw new InputError('--steps needs a time.end above 0');
  return {
    runs: counts.map((steps) => ({
      resolution: { cells, steps },
      changes: { 'time.step': definition.time.end / steps, 'time.until': null },
    })),
    against: 'the next shorter step',
    order: orderOf(outline(definition).tableau),
  };
}

/** `cases` are those of the plan's runs. */
async function study(
  plan: Plan,
  cases: NamedCase[],
  backend: Backend,
  warnings: Set<string>,
): Promise<{ rows: ConvergenceRow[]; loads: LoadStudy[] }> {
  const runs: LoadRun[] = [];
  const results: (Resolution & { errors: ErrorTable })[] = [];
  let coarser: { resolution: Resolution; problem: Model; fields: Fields } | undefined;
  for (const [i, named] of cases.entries()) {
    const resolution = { ...plan.runs[i].resolution, cells: Math.max(...named.definition.grid.cells) };
    const steps = resolution.steps ? `, ${resolution.steps} steps` : '';
    const label = `${describeWaves(named.definition)}, ${formatCells(named.definition.grid.cells)}${steps}`;
    console.error(label);
    const simulation = await startCase(named, backend);
    const { fields, summary } = await solve(simulation, label).finally(() => simulation.dispose());
    for (const text of summary.warnings) warnings.add(`${label}: ${text}`);
    const own = { resolution, problem: simulation.problem, fields };
    if (summary.errors && plan.against === 'the exact solution')
      results.push({ ...resolution, errors: summary.errors });
    else if (coarser) results.push({ ...coarser.resolution, errors: errorsAgainstFiner(coarser, own) });
    coarser = own;
    if (simulation.problem.bodies.length > 0 && summary.steps > 0 && !resolution.steps)
      runs.push({ model: simulation.problem, references: simulation.references, columns: simulation.readHistory() });
  }
  if (runs.length > 0 && runs.length < 3)
    console.error('note: the forces are extrapolated only from three grids or more');
  const { definition } = cases[0];
  return { rows: withOrders(definition, results), loads: runs.length < 3 ? [] : studyLoads(definition, runs) };
}

export async function converge(argument: string, options: Options): Promise<void> {
  const overrides = parseAssignments(options.set);
  const { name, title, definition } = await loadCase(argument, overrides);
  const plan = options.steps ? planSteps(definition, options.steps) : planGrids(definition, options.cells);
  const studies: NamedCase[][] = [];
  for (const mach of options.mach ? parseNumbers('mach', options.mach) : [definition.mach])
    studies.push(
      await Promise.all(plan.runs.map(({ changes }) => loadCase(argument, { ...overrides, mach, ...changes }))),
    );
  const grids = studies[0].map((each) => formatCells(each.definition.grid.cells));
  if (!options.steps && new Set(grids).size < grids.length)
    throw new InputError(`Two of these grids are the same: ${grids.join(', ')}. Give --cells that are further apart`);
  const folder = await chooseFolder(`${name}-convergence`, [...FILES, LOADS_FILE], options);

  const problems = studies[0].map((each) => outline(each.definition));
  await withBackend(options, problems, async (backend) => {
    for (const problem of problems) backend.checkSize(problem);
    console.error(`Adapter: ${backend.adapter}`);
    const rows: ConvergenceRow[] = [];
    const forces: LoadStudy[] = [];
    const warnings = new Set<string>();
    for (const cases of studies) {
      const found = await study(plan, cases, backend, warnings);
      rows.push(...found.rows);
      forces.push(...found.loads);
    }

    const { against, order } = plan;
    const subtitle = [
      definition.time.until === 'steady' && !options.steps
        ? 'until steady'
        : `t = ${formatNumber(definition.time.end)}`,
      `against ${against}`,
      describeScheme(definition),
      backend.adapter,
    ].join('  ·  ');
    const panels = componentNames(rows).map((component) => convergencePlot(rows, component, order));
    const contents = [
      convergenceCsv(rows),
      convergenceLatex(rows),
      await renderPng({ title, subtitle, rows: inRows(panels) }),
    ];
    const files = await Promise.all(FILES.map((file, i) => writeWhole(join(folder, file), contents[i])));
    if (forces.length > 0) files.push(await writeWhole(join(folder, LOADS_FILE), loadStudyCsv(forces)));
    // Beside a body one grid is a poor measure of another, and the forces tell more.
    const shown = forces.length > 0 && !definition.exact ? [] : componentNames(rows);
    const document = { case: name, adapter: backend.adapter, against, rows, ...(forces.length > 0 && { forces }) };
    printResult(options, { ...document, warnings: [...warnings], files }, [
      ...shown.map(
        (component) => `${component}, against ${against}\n${formatTable(convergenceTable(rows, component))}`,
      ),
      ...forces.map(formatLoadStudy),
      `Files: ${files.join(', ')}`,
    ]);
  });
}
