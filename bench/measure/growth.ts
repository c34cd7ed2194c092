/** How mbcheck's cost grows from the usual instance: `cum`, n = 13, f = 1, resolution 2. */
import { table } from '../../checker/show/text/markdown';
import { count, megabytes, seconds } from './format';
import type { Timer } from './timer';

const SERIES: Readonly<Record<string, readonly string[]>> = {
  n: [13, 26, 39, 65, 130].map((n) => `check --n ${n} --f 1`),
  f: [2, 3, 5, 10].map((f) => `check --n ${12 * f + 1} --f ${f}`),
  resolution: [1, 2, 3, 4].map((ticks) => `check --n 13 --f 1 --resolution ${ticks}`),
};

export async function growthReport(time: Timer): Promise<string> {
  const rows: string[][] = [];
  for (const [varied, lines] of Object.entries(SERIES)) {
    for (const line of lines) {
      const timing = await time(line);
      const search = timing.search ? [timing.search.method, count(timing.search.states)] : ['', ''];
      rows.push([
        varied,
        `\`${line}\``,
        timing.outcome,
        ...search,
        seconds(timing.seconds),
        megabytes(timing.megabytes),
      ]);
      if (!timing.finished) break;
    }
  }
  return table([['Grows', 'Command', 'Verdict', 'Method', 'States', 'Time', 'Memory'], ...rows]);
}
