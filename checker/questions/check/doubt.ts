import type { System } from '../../../model/system';
import { showTicks } from '../../../model/time';
import type { Limit, Progress } from '../../base/budget';
import type { Alarm } from '../../search/explore/alarm';
import { LIMITS } from '../../base/limits';
import { counted } from '../../base/words';

export type Doubt =
  /** `handler` is one that was still running. */
  | { readonly cause: Limit; readonly progress: Progress; readonly alarm?: Alarm; readonly handler?: string }
  | { readonly cause: 'alarm' | 'size'; readonly alarm: Alarm }
  | { readonly cause: 'vacuous'; readonly missing: string };

const CUT_SHORT = {
  timeout: [
    'The search ran out of time',
    'Try a longer --timeout, a lower --resolution, or --method windows.',
  ],
  memory: ['The search ran out of memory', 'Try more --memory, a lower --resolution, or --method windows.'],
  interrupt: ['The search was interrupted', 'Run it again to the end for a verdict.'],
} as const;

function explainAlarm({ fear, writes, read }: Alarm, system: System | undefined): string {
  const at = (ticks: number): string => showTicks(ticks, system?.resolution ?? 1);
  const after =
    writes.length > 0
      ? `, with ${writes.length > 1 ? 'writes' : 'a write'} at ${writes.map(at).join(', ')},`
      : '';
  const harm = fear === 'no value' ? 'finds no allowed value' : 'returns a forged value';
  return `The search cannot rule out that a read at ${at(read)}${after} ${harm}.`;
}

/** Why there is no verdict, and what to try, in sentences. */
export function explainDoubt(doubt: Doubt, system: System | undefined): string[] {
  switch (doubt.cause) {
    case 'vacuous':
      return [
        `The search found no bad read, but that proves nothing: ${doubt.missing}.`,
        "Check the protocol's rounds and timers.",
      ];
    case 'size':
      return [
        explainAlarm(doubt.alarm, system),
        `Real executions are built for up to ${LIMITS.executionServers} servers.`,
        system && system.f > 1 ? 'Try a smaller f, and n in proportion.' : 'Try a smaller n.',
      ];
    case 'alarm':
      return [
        explainAlarm(doubt.alarm, system),
        'The search over-approximates, and no real execution was found near this alarm, so it may be false.',
        'Try one more server or another --resolution. If the alarm stays, see whether the protocol needs something that',
        'the search gives no credit for: docs/method.md lists those under "Where it is too careful".',
      ];
    default: {
      const [what, advice] = CUT_SHORT[doubt.cause];
      if (doubt.handler)
        return [`${what} inside the handler ${doubt.handler}.`, 'Check that it always returns.'];
      const { states, depth } = doubt.progress;
      const covered = `${what} after ${counted(states, 'state')}, to a depth of ${counted(depth, 'tick')}.`;
      const pending = doubt.alarm && `${explainAlarm(doubt.alarm, system)} That alarm was not settled.`;
      return [covered, pending ?? 'It had raised no alarm so far.', advice];
    }
  }
}
