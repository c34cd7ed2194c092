import { join } from 'node:path';
import { z } from 'zod';
import { ROOT } from '../../scripts/blocks';
import { flagsOf } from '../instance';
import type { Cap } from '../process';
import type { Answer, Tool } from './tool';

/** The command as a package installs it. `npm run build` makes it. */
export const INSTALLED: readonly string[] = [process.execPath, join(ROOT, 'dist/checker/cli/main.js')];

/** The command as the checkout has it, built or not. */
export const FROM_SOURCE: readonly string[] = [process.execPath, join(ROOT, 'scripts/mbcheck.mjs')];

/** Puts mbcheck's own time limit past the cap, so that the same cap ends every tool. */
export const jsonFlags = (cap: Cap): string[] => ['--json', '--timeout', String(Math.ceil(2 * cap.seconds))];

export const CHECK_RESULT = z.object({
  verdict: z.enum(['valid', 'violated', 'impossible', 'inconclusive']),
  method: z.string().nullable(),
  stats: z.object({ states: z.number() }),
  cause: z.string().optional(),
});

export function readMbcheck(output: string): Answer {
  const { verdict, stats, cause } = CHECK_RESULT.parse(JSON.parse(output));
  if (verdict === 'impossible') throw new Error('a twin is no verdict of exploring the protocol');
  if (verdict === 'inconclusive') return { verdict: 'unfinished', reason: `inconclusive: ${cause}` };
  return { verdict, states: stats.states };
}

export function mbcheck(entry: readonly string[]): Tool {
  return {
    name: 'mbcheck',
    read: readMbcheck,
    prepare: (instance, _folder, cap) => ({
      command: [...entry, 'check', '--protocol', 'cam', ...flagsOf(instance), ...jsonFlags(cap)],
    }),
  };
}
