/** What the installed command should achieve on two cores, against what it does. */
import { count, seconds, table, usage } from './format';
import { leadOf } from './ladder';
import { titleOf } from './race';
import type { Race } from './race';
import type { Timer, Timing } from './timer';

export interface Target {
  readonly line: string;
  readonly setup?: string;
  /** A fast wrong answer meets no target. */
  readonly outcome: string;
  readonly seconds: number;
  readonly megabytes?: number;
}

const SPEEDUP = 100;

const TARGETS: readonly Target[] = [
  { line: 'check --n 11 --f 1', outcome: 'impossible', seconds: 0.3 },
  { line: 'check --n 13 --f 1', outcome: 'valid', seconds: 2, megabytes: 300 },
  { line: 'check --n 601 --f 50', outcome: 'valid', seconds: 2, megabytes: 300 },
  { line: 'check --n 13 --f 1 --resolution 3', outcome: 'valid', seconds: 20 },
  { line: 'check --n 11 --dwell 4/3', outcome: 'valid', seconds: 20 },
  { line: 'check --n 13 --f 1 --resolution 4', outcome: 'valid', seconds: 120 },
  { line: 'prove', outcome: 'passes', seconds: 15 },
  { line: 'audit my.ts', setup: 'init my.ts --from cum', outcome: 'passes', seconds: 15 },
];

export const meets = (target: Target, timing: Timing): boolean =>
  timing.outcome === target.outcome &&
  timing.seconds <= target.seconds &&
  timing.megabytes <= (target.megabytes ?? Infinity);

const mark = (met: boolean): string => (met ? 'yes' : '**no**');

function speedupRow({ names, rungs }: Race): string[] {
  const [work, target] = ['The largest instance that a peer finishes', `${SPEEDUP} times faster`];
  const lead = leadOf(rungs);
  if (!lead) return [work, 'none', target, '', mark(false)];
  const ratio = lead.theirs / lead.ours;
  const measured = `${count(ratio)} times: ${seconds(lead.ours)}, ${names[lead.peer]} ${seconds(lead.theirs)}`;
  return [`${work}: ${titleOf(lead.instance)}`, lead.verdict, target, measured, mark(ratio >= SPEEDUP)];
}

/** The row that compares with the peers is left out unless `valid`, their race, was run. */
export async function targetsReport(time: Timer, valid: Race | undefined): Promise<string> {
  const rows = valid ? [speedupRow(valid)] : [];
  for (const target of TARGETS) {
    const timing = await time(target.line, target.setup);
    rows.push([
      target.setup ? `\`${target.line}\` after \`${target.setup}\`` : `\`${target.line}\``,
      timing.outcome,
      target.megabytes ? `${target.seconds} s, ${target.megabytes} MB` : `${target.seconds} s`,
      usage(timing),
      mark(meets(target, timing)),
    ]);
  }
  return table(['Work', 'Answer', 'Target', 'Measured', 'Met'], rows);
}
