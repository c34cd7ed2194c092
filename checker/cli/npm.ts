/** `npm run check --n 11`, without `--`, gives the flags to npm. All that is left is their values and a few variables. */
import type { Command } from 'commander';
import { InputError } from '../base/errors';

type Environment = Readonly<Record<string, string | undefined>>;

const VALUE_OF: Readonly<Record<string, RegExp>> = {
  model: /^(cam|cum|garay|bonnet|sasaki|buhrman)$/i,
  moves: /sync$/i,
  set: /=/,
  expect: /^(valid|impossible|violated|inconclusive)$/i,
  protocol: /^c[au]m|\.[cm]?ts$/i,
  against: /^c[au]m|\.[cm]?ts$/i,
  from: /^c[au]m/i,
  dwell: /^\d+[/.,]\d+$/,
};

/** The flags that the user most likely typed. npm does not pass on their order, so numbers are placed by size. */
function guessFlags(
  command: Command,
  given: readonly string[],
  swallowed: readonly string[],
  env: Environment,
): string[] {
  const values = [...given];
  const files = values.splice(0, command.registeredArguments.length);
  const take = (pattern: RegExp): string | undefined => {
    const index = values.findLastIndex((value) => pattern.test(value));
    return index < 0 ? undefined : values.splice(index, 1)[0];
  };
  const named = swallowed.flatMap((name) => {
    if (!command.options.find((option) => option.name() === name)?.required) return [`--${name}`];
    const inline = env[`npm_config_${name}`];
    const value =
      inline !== 'true' ? inline : (take(VALUE_OF[name] ?? (name === 'out' ? /\D/ : /^\d/)) ?? take(/^\d/));
    return [`--${name}`, value ?? name.toUpperCase()];
  });
  const numbers = values.filter((value) => /^\d+$/.test(value)).sort((a, b) => Number(b) - Number(a));
  const f = env.npm_config_force === 'true' || numbers.length > 1 ? numbers.pop() : undefined;
  return [
    ...files,
    ...(numbers.length > 0 ? ['--n', numbers[0]] : []),
    ...(f === undefined ? [] : ['--f', f]),
    ...named,
  ];
}

export function refuseSwallowedFlags(program: Command, argv: readonly string[], env: Environment): void {
  const [name, ...rest] = argv;
  const command = program.commands.find((one) => one.name() === name);
  // The script is ours only if it ends with the command's name: a user's own may well call mbcheck with flags.
  const ours = env.npm_lifecycle_event === name && env.npm_lifecycle_script?.endsWith(` ${name}`);
  if (!command || !ours || rest.some((word) => word.startsWith('-'))) return;
  const swallowed = command.options
    .map((option) => option.name())
    .filter((flag) => env[`npm_config_${flag}`]);
  if (swallowed.length === 0 && rest.length <= command.registeredArguments.length) return;
  const flags = guessFlags(command, rest, swallowed, env).join(' ');
  throw new InputError(
    `npm kept the flags for itself; put -- before them: npm run ${name} -- ${flags}`.trimEnd(),
  );
}
