/** Standard output carries the result and nothing else. Notes, errors and progress go to standard error. */
import { createColors } from 'picocolors';
import { Budget } from '../base/budget';
import type { Progress } from '../base/budget';
import { limitsOf } from '../base/input/limits';
import { printable } from '../show/text/text';
import { grouped } from '../base/words';
import { serialize } from '../witness/format/serialize';

const isFancy = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && process.env.TERM !== 'dumb';
const colors = createColors(isFancy(process.stdout) && !process.env.NO_COLOR);

const VERDICT_COLORS: Readonly<Record<string, (text: string) => string>> = {
  valid: colors.green,
  accepted: colors.green,
  clean: colors.green,
  improvement: colors.green,
  impossible: colors.red,
  violated: colors.red,
  rejected: colors.red,
  regression: colors.red,
  inconclusive: colors.yellow,
};

let progressShown = false;

function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}

/** A verdict at the start of the text is coloured on a terminal. */
export function print(text: string): void {
  clearProgress();
  const paint = (word: string): string =>
    Object.hasOwn(VERDICT_COLORS, word) ? colors.bold(VERDICT_COLORS[word](word)) : word;
  process.stdout.write(`${printable(text).replace(/^\w+(?=:)/, paint)}\n`);
}

export function printJson(value: object): void {
  clearProgress();
  process.stdout.write(serialize(value));
}

export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function complain(message: string): void {
  note(`error: ${message}`);
}

export function showProgress(text: string): void {
  if (!isFancy(process.stderr)) return;
  process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  progressShown = true;
}

export interface LimitFlags {
  readonly timeout: string | number;
  readonly memory?: string;
}

/** A budget that Ctrl-C ends, and that shows its progress on a terminal. */
export function budgetOf(flags: LimitFlags): Budget {
  const started = performance.now();
  const onProgress = ({ states, queue, depth }: Progress): void => {
    if (states === 0) return;
    const rate = Math.round((1000 * states) / (performance.now() - started));
    showProgress(
      `${grouped(states)} states, queue ${grouped(queue)}, depth ${depth}, ${grouped(rate)} states/s`,
    );
  };
  return new Budget({ ...limitsOf(flags), interruptible: true, onProgress });
}
