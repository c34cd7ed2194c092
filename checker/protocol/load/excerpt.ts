/** Messages that point into a user's file. */
import type { Place, ProtocolSources } from './compiled';

const WIDTH = 120;

/** `file:line:column: reason`, then the source line with a caret under the column. */
export function showAt({ modules }: ProtocolSources, { file, line, column }: Place, reason: string): string {
  const source = modules.find((module) => module.file === file)?.source ?? '';
  const whole = source.split(/[\n\u2028\u2029]/)[line - 1] ?? '';
  const from = column > WIDTH ? column - WIDTH / 2 : 0;
  const shown = whole.slice(from, from + WIDTH).replace(/\p{Cc}/gu, ' ');
  const text = `${from > 0 ? '…' : ''}${shown}${whole.length > from + WIDTH ? '…' : ''}`;
  const indent = column - 1 - from + (from > 0 ? 1 : 0);
  return [
    `${file}:${line}:${column}: ${reason}`,
    `  ${line} | ${text}`.trimEnd(),
    `  ${' '.repeat(String(line).length)} | ${' '.repeat(indent)}^`,
  ].join('\n');
}
