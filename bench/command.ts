/** What the two commands share: the cap's flags, and the handling of errors. */
import { Command, InvalidArgumentError } from 'commander';
import type { Cap } from './process';

export interface CapFlags {
  readonly timeout: number;
  readonly memory: number;
}

export function positive(given: string): number {
  const value = Number(given);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('It must be a number above 0.');
  return value;
}

export function whole(given: string): number {
  if (!/^[1-9]\d*$/.test(given)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(given);
}

export function cappedCommand(name: string, cap: Cap): Command {
  return new Command(name)
    .option('--timeout <seconds>', 'the cap on each run', positive, cap.seconds)
    .option('--memory <megabytes>', 'the cap on resident memory', whole, cap.megabytes);
}

export const capOf = ({ timeout, memory }: CapFlags): Cap => ({ seconds: timeout, megabytes: memory });

export function start(command: Command): void {
  command.parseAsync().catch((error: unknown) => {
    console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  });
}
