/** `npm run check --n 11`, without `--`, gives the flags to npm. All that is left is their values and a few variables. */
import type { Command } from 'commander';
import { InputError } from '../base/errors';

export function refuseSwallowedFlags(
  program: Command,
  argv: readonly string[],
  env: NodeJS.ProcessEnv,
): void {
  const [name, ...rest] = argv;
  const command = program.commands.find((one) => one.name() === name);
  // The script is ours only if it ends with the command's name: a user's own may well call mbcheck with flags.
  const ours = env.npm_lifecycle_event === name && env.npm_lifecycle_script?.endsWith(` ${name}`);
  if (!command || !ours || rest.some((word) => word.startsWith('-'))) return;
  const isSwallowed = command.options.some((option) => env[`npm_config_${option.name()}`]);
  if (!isSwallowed && rest.length <= command.registeredArguments.length) return;
  throw new InputError(
    `npm kept the flags for itself. Put -- after "npm run ${name}", as in: npm run check -- --n 11 --f 1`,
  );
}
