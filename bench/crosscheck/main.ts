/** `npm run crosscheck`: do SPIN, Rumur and mbcheck give the same verdicts? */
import { capOf, cappedCommand, start, whole } from '../command';
import type { CapFlags } from '../command';
import { flagsOf } from '../instance';
import type { Instance } from '../instance';
import { ask } from '../tools/ask';
import { FROM_SOURCE, mbcheck } from '../tools/mbcheck';
import { rumur } from '../tools/rumur';
import { spin } from '../tools/spin';
import type { Answer } from '../tools/tool';
import { SMALL, WIDE } from './instances';
import { compare, compareSizes, summarize } from './judge';
import type { Comparison } from './judge';

interface Flags extends CapFlags {
  readonly wide?: boolean;
  readonly match?: string;
  readonly reduction: boolean;
  readonly threads: number;
}

const titleOf = (instance: Instance): string =>
  `${flagsOf(instance).join(' ')} (writes ≤ ${instance.writes})`;

const show = (answer: Answer): string =>
  answer.verdict === 'unfinished'
    ? `unfinished (${answer.reason})`
    : `${answer.verdict} (${answer.states} states)`;

async function crosscheck(flags: Flags): Promise<void> {
  const { wide, match = '', reduction: reduce, threads } = flags;
  const tools = [
    spin({ optimize: wide ? 1 : 0, reduce }),
    rumur({ optimize: wide ? 2 : 1, reduce }, threads),
    mbcheck(FROM_SOURCE),
  ];
  const instances = (wide ? [...SMALL, ...WIDE] : SMALL).filter((one) => titleOf(one).includes(match));
  const comparisons: Comparison[] = [];
  for (const instance of instances) {
    const answers: Answer[] = [];
    for (const tool of tools) answers.push((await ask(tool, instance, capOf(flags))).answer);
    const comparison = (reduce ? undefined : compareSizes(answers[0], answers[1])) ?? compare(answers);
    comparisons.push(comparison);
    console.log(
      comparison.agreed ? `ok    ${titleOf(instance)}` : `FAIL  ${titleOf(instance)}: ${comparison.problem}`,
    );
    console.log(`      ${answers.map((answer, i) => `${tools[i].name} ${show(answer)}`).join(', ')}`);
  }
  const { ok, text } = summarize(comparisons);
  console.log(text);
  process.exitCode = ok ? 0 : 1;
}

start(
  cappedCommand('crosscheck', { seconds: 120, megabytes: 4096 })
    .description('Compares the verdicts of SPIN, Rumur and mbcheck on cam.')
    .option('--wide', 'add the larger set of instances')
    .option('--match <text>', 'only the instances whose line contains this')
    .option('--no-reduction', 'turn partial-order reduction off, and compare the numbers of states too')
    .option('--threads <count>', "Rumur's threads", whole, 1)
    .action(crosscheck),
);
