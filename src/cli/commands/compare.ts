import { join } from 'node:path';
import { judgeAgreement } from '../../analysis/agreement';
import { outline } from '../../case/problem';
import { cpuBackend } from '../../cpu/backend';
import { comparisonFigure } from '../../render/comparison';
import { hostMemory } from '../../runtime/runtime';
import { BackendSimulation } from '../../simulation';
import { withBackend, type BackendOptions } from '../support/backends';
import { loadCase, parseAssignments, prepareCase } from '../support/case-argument';
import { chooseFolder, writePng, type OutputOptions } from '../support/files';
import { formatErrors, printResult, type PrintOptions } from '../support/print';
import { announce, countAsShown, describeRun, solve } from '../support/solve';

const PICTURE = 'compare.png';

export async function compare(
  argument: string,
  options: BackendOptions & OutputOptions & PrintOptions & { set?: string[] },
): Promise<void> {
  const named = await loadCase(argument, parseAssignments(options.set));
  const { name, title, definition } = named;
  const folder = await chooseFolder(name, [PICTURE], options);
  const reference = cpuBackend(hostMemory());

  const { start, gpu } = await withBackend({ ...options, backend: 'gpu' }, [outline(definition)], async (backend) => {
    const prepared = await prepareCase(named, backend, reference);
    const simulation = await BackendSimulation.start(prepared, backend);
    announce(named, simulation.problem);
    console.error(`Adapter: ${backend.adapter}`);
    return { start: prepared, gpu: await solve(simulation, 'GPU') };
  });
  // The GPU alone decides when a flow has settled.
  const time = { ...definition.time, until: undefined };
  const simulation = await BackendSimulation.start({ ...start, definition: { ...definition, time } }, reference);
  countAsShown(simulation, gpu.summary.warnings);
  const cpu = await solve(simulation, 'CPU', gpu);

  const { adapter, steps } = gpu.summary;
  const agreement = judgeAgreement(gpu.fields, cpu.fields, simulation.problem, steps);
  const figure = comparisonFigure(
    { title, definition, problem: simulation.problem, adapter, fields: gpu.fields, exact: gpu.exact },
    cpu.fields,
  );
  const picture = await writePng(join(folder, PICTURE), figure);

  printResult(
    options,
    {
      case: name,
      adapter,
      ...agreement,
      warnings: gpu.summary.warnings,
      gpu: gpu.summary,
      cpu: cpu.summary,
      files: [picture],
    },
    [
      `GPU: ${describeRun(gpu.summary)}\nCPU: ${describeRun(cpu.summary)}`,
      gpu.summary.errors && formatErrors('GPU − exact', gpu.summary.errors),
      formatErrors('GPU − CPU', agreement.difference, { 'L∞ allowed': agreement.tolerance }),
      agreement.agrees
        ? 'The GPU agrees with the CPU reference.'
        : 'The GPU does NOT agree with the CPU reference. An unstable flow also amplifies rounding: try a shorter time.end. With bodies, try a smaller scheme.pressureTolerance.',
      `Picture: ${picture}`,
    ],
  );
  if (!agreement.agrees) process.exitCode = 1;
}
