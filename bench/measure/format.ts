/** Numbers and tables as Markdown. */
import type { Usage } from '../process';

export const count = (value: number): string => Math.round(value).toLocaleString('en-US');

export const seconds = (value: number): string =>
  `${value < 100 ? value.toFixed(value < 10 ? 2 : 1) : count(value)} s`;

export const megabytes = (value: number): string => `${count(value)} MB`;

export const usage = (used: Usage): string => `${seconds(used.seconds)}, ${megabytes(used.megabytes)}`;

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
