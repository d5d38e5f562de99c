import type { Command } from 'commander';
import { InputError } from '../../common/errors';

/**
 * PowerShell can drop the `--` of `npm start -- run CASE --backend cpu`. npm then takes our options for its own, and the
 * run would go ahead without them. It leaves each in a variable, by which we know.
 */
export function refuseSwallowedOptions(program: Command, { env, argv } = process): void {
  const script = env.npm_package_name === 'allmach' ? env.npm_lifecycle_event : undefined;
  if (!(script === 'start' || script === 'bench') || argv.some((word) => word.startsWith('--'))) return;
  const options = program.commands.find((command) => command.name() === argv[2])?.options ?? [];
  const swallowed = options.filter(
    (option) => `npm_config_${option.name().replace(/^no-/, '').replaceAll('-', '_')}` in env,
  );
  if (swallowed.length === 0) return;
  const call = script === 'start' ? 'npm start' : 'npm run bench';
  throw new InputError(
    `npm took ${swallowed.map(({ long }) => long).join(' and ')} for itself. Put -- before the arguments; in PowerShell, in quotes: ${call} '--' …`,
  );
}
