#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { InputError, messageOf, RunError } from '../common/errors';
import { TUNINGS } from '../gpu/device/tuning';
import { handleSignals, Interrupted } from './support/signals';
import { refuseSwallowedOptions } from './support/swallowed-options';

const program = new Command('allmach')
  .description('Solves the isentropic Euler equations at any Mach number, on the GPU.')
  .version(version)
  .exitOverride();

function command(name: string, description: string): Command {
  return program.command(name).description(description).option('--json', 'print one JSON document');
}

function writingCommand(name: string, description: string): Command {
  return command(name, description)
    .option('--out <folder>', 'where to write (default: a new folder in results/)')
    .option('--force', 'replace the results in that folder');
}

/** A command's code is loaded only when it runs, as loading all of them would take longer than many a run. */
function load<Name extends string>(
  module: () => Promise<Record<Name, (...args: never[]) => Promise<void>>>,
  name: Name,
): (...args: unknown[]) => Promise<void> {
  return async (...args: unknown[]): Promise<void> => (await module())[name](...(args as never[]));
}

const collect = (value: string, list: string[] = []): string[] => [...list, value];

function caseCommand(name: string, description: string, argument = '<case>'): Command {
  return writingCommand(name, description)
    .argument(argument, 'a built-in name, or a YAML or JSON file')
    .option('--set <key=value>', "change a key of the case, such as 'grid.cells=[80,80]'", collect);
}

const backend = new Option('--backend <name>', 'the GPU (default, unless a run is tiny), or the f64 reference').choices(
  ['gpu', 'cpu'],
);
const runtime = new Option('--runtime <name>', 'what provides WebGPU (default: the fastest here)').choices([
  'chrome',
  'node',
]);
const checkpoints = new Option('--checkpoint-every <seconds>', 'of wall time').default('60');

caseCommand('run', 'solve a case, and write final.npz, final.png and any frames', '[case]')
  .option('--resume <folder>', 'go on with the run in that folder')
  .addOption(checkpoints)
  .addOption(backend)
  .addOption(runtime)
  .action(load(() => import('./commands/run'), 'run'));
caseCommand('sweep', 'run a case for every combination of values; a rerun skips what is finished')
  .requiredOption('--vary <key=values>', 'such as mach=1e-1,1e-3', collect)
  .option('--index <number>', 'run only this member, counting from 0')
  .option('--list', 'only list the members')
  .addOption(checkpoints)
  .addOption(backend)
  .addOption(runtime)
  .action(load(() => import('./commands/sweep'), 'sweep'));
caseCommand('compare', 'solve a case on the GPU and on the CPU, and compare them')
  .addOption(runtime)
  .action(load(() => import('./commands/compare'), 'compare'));
caseCommand('converge', 'measure errors and orders of convergence, and extrapolate the forces on bodies')
  .option(
    '--cells <list>',
    "cells along the longest axis (default: 20,40,80; with bodies or a focus, three grids up to the case's own)",
  )
  .addOption(new Option('--steps <list>', 'instead, keep the grid and take so many equal steps').conflicts('cells'))
  .option('--mach <list>', 'Mach numbers (default: that of the case)')
  .addOption(backend)
  .addOption(runtime)
  .action(load(() => import('./commands/converge'), 'converge'));
writingCommand('verify', 'check the solver against the paper, exact solutions and benchmarks, and write report.html')
  .option('--quick', 'only enough to tell whether the adapter computes correctly')
  .addOption(backend)
  .addOption(runtime)
  .action(load(() => import('./commands/verify'), 'verify'));
writingCommand('stability', 'analyse a tableau, and find its largest stable CFL number')
  .argument('<tableau>', 'a built-in name, or a file with its coefficients')
  .option('--mach <list>', 'Mach numbers', '1e-6,1e-5,1e-4,1e-3,1e-2,0.03,0.1,0.3,0.5,1,3')
  .addOption(new Option('--dimensions <count>', 'of the grid').choices(['1', '2', '3']).default('2'))
  .addOption(new Option('--reconstruction <name>', 'the slopes').choices(['central', 'none']).default('central'))
  .action(load(() => import('./commands/stability'), 'stability'));
command('cases', 'list the built-in cases, or print one')
  .argument('[name]')
  .action(load(() => import('./commands/cases'), 'cases'));
command('doctor', 'show the runtime, the adapter and its limits, and test it')
  .addOption(runtime)
  .action(load(() => import('./commands/doctor'), 'doctor'));
writingCommand('bench', 'time the solver, and write bench.json and bench.html')
  .option('--cells <list>', 'cells along each side (default: sizes that suit the adapter)')
  .option('--mach <list>', 'Mach numbers (default: 1e-6,1e-2,1)')
  .addOption(
    new Option(
      '--race [flows]',
      'instead, the time to a given accuracy: of all flows, or some, as shear-layer,cylinder',
    ).conflicts(['cells', 'mach', 'work', 'staggered', 'solver', 'tuning', 'trace']),
  )
  .addOption(
    new Option('--trace', "instead, how well each dispatch would use a real GPU's memory").conflicts([
      'mach',
      'work',
      'staggered',
      'solver',
    ]),
  )
  .option('--work', 'study work against error (by default only when no list is given)')
  .option('--staggered', 'time a step with a body and over terrain (likewise)')
  .option('--solver <list>', 'pressure solvers (default: auto, and on small grids the others too)')
  .addOption(new Option('--tuning <name>', 'cut up the work as for this kind of adapter').choices(Object.keys(TUNINGS)))
  .addOption(runtime)
  .action((options: { race?: unknown; trace?: unknown }) => {
    if (options.race) return load(() => import('./commands/race'), 'runRace')(options);
    return options.trace
      ? load(() => import('./commands/trace'), 'trace')(options)
      : load(() => import('./commands/bench'), 'bench')(options);
  });
program
  .command('app')
  .description('open the web app')
  .option('--port <number>', 'the port to serve it on (default: any that is free)')
  .option('--no-open', 'only print its address')
  .action(load(() => import('./commands/app'), 'app'));

handleSignals();
try {
  refuseSwallowedOptions(program);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its message.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Interrupted) {
    console.error(error.message);
    process.exitCode = error.status;
  } else {
    // Only a fault of allmach itself is worth a stack trace.
    console.error(error instanceof InputError || error instanceof RunError ? `error: ${error.message}` : error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
  if (process.exitCode && process.argv.includes('--json')) console.log(JSON.stringify({ error: messageOf(error) }));
  // A browser that is still starting would keep the command alive.
  if (error instanceof Interrupted) process.stdout.write('', () => process.exit());
}
