/** Times the installed mbcheck by itself. */
import { z } from 'zod';
import { runCapped } from '../process';
import type { Run, Usage } from '../process';
import { inScratch } from '../scratch';
import { medianRun } from '../tools/ask';
import { CHECK_RESULT, INSTALLED, jsonFlags } from '../tools/mbcheck';
import { usage } from './format';
import type { Settings } from './settings';

export interface Timing extends Usage {
  /** Whether the command gave its answer. */
  readonly finished: boolean;
  readonly outcome: string;
  /** With `check`. */
  readonly search?: { readonly method: string; readonly states: number };
}

/** `setup` is a command to run first in the same folder, untimed. */
export type Timer = (line: string, setup?: string) => Promise<Timing>;

const REPORT = z.object({ ok: z.boolean() });

export function timingOf(line: string, run: Run): Timing {
  const { seconds, megabytes } = run;
  if (run.capped) return { seconds, megabytes, finished: false, outcome: `${run.capped} cap` };
  try {
    const printed: unknown = JSON.parse(run.output);
    if (!line.startsWith('check')) {
      const { ok } = REPORT.parse(printed);
      return { seconds, megabytes, finished: ok, outcome: ok ? 'passes' : 'fails' };
    }
    const { verdict, method, stats } = CHECK_RESULT.parse(printed);
    const search = method === null ? undefined : { method, states: stats.states };
    return { seconds, megabytes, finished: verdict !== 'inconclusive', outcome: verdict, search };
  } catch (cause) {
    throw new Error(`mbcheck ${line} gave no answer (exit ${run.code}):\n${run.errors}`, { cause });
  }
}

/** A command that two tables need is measured once. */
export function makeTimer({ cap, runs, progress }: Settings): Timer {
  const known = new Map<string, Timing>();
  const measure: Timer = (line, setup) =>
    inScratch(async (folder) => {
      const prepared = setup && (await runCapped([...INSTALLED, ...setup.split(' ')], folder, cap));
      if (prepared && prepared.code !== 0) throw new Error(`mbcheck ${setup} failed:\n${prepared.errors}`);
      const command = [...INSTALLED, ...line.split(' '), ...jsonFlags(cap)];
      const timing = timingOf(line, await medianRun(command, folder, cap, runs));
      progress(`mbcheck ${line}: ${timing.outcome}, ${usage(timing)}`);
      return timing;
    });
  return async (line, setup) => {
    const timing = known.get(line) ?? (await measure(line, setup));
    known.set(line, timing);
    return timing;
  };
}
