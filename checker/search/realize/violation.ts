/** From an alarm to a witness that has been replayed. */
import { nameOf } from '../../../model/messages';
import { refine } from '../../../model/system';
import type { System } from '../../../model/system';
import { fromTicks } from '../../../model/time';
import type { Budget } from '../../base/budget';
import type { Alarm } from '../explore/alarm';
import { explore } from '../explore/explore';
import { EFFORT, realize } from './realize';
import type { Realized } from './realize';
import { replayViolation } from '../../witness/replay/violation';
import type { Trace } from '../../witness/replay/violation';
import type { Subject } from '../../protocol/subject';
import { encodeExecution } from '../../witness/format/encode';
import type { ViolationWitness } from '../../witness/format/violation';

export interface Violation {
  readonly witness: ViolationWitness;
  readonly trace: Trace;
  readonly minimal: boolean;
}

export function violationOf(
  subject: Subject,
  { system, plan, played, minimal }: Realized,
  budget: Budget,
): Violation {
  const { bad } = played;
  if (!bad || bad.judgement === 'regular') throw new Error('an execution without a bad read is no violation');
  const { name, origin, set, digest } = subject;
  const witness: ViolationWitness = {
    format: 1,
    kind: 'violation',
    protocol: { name, origin, set, ...(digest !== undefined && { digest }) },
    n: system.n,
    f: system.f,
    dwell: fromTicks(system.dwell, system.resolution).toFraction(),
    resolution: system.resolution,
    claim: {
      reader: nameOf(bad.read.reader),
      began: bad.read.began,
      returned: bad.returned ?? null,
      allowed: [...bad.allowed],
      fault: bad.judgement,
    },
    ...encodeExecution(system, plan.phases, played.actions),
  };
  const replayed = replayViolation(witness, subject, budget);
  if (!replayed.ok) throw new Error(`a witness that was just made does not replay: ${replayed.reason}`);
  return { witness, trace: replayed.trace, minimal };
}

/** This alarm and, if there is one, an alarm of the other kind. A forged value is the worse fault, and comes first. */
export function withOtherFear(system: System, alarm: Alarm, budget: Budget): Alarm[] {
  const only = alarm.fear === 'no value' ? 'forged value' : 'no value';
  const other = explore(system, { method: 'windows', only }, budget).alarm;
  return !other ? [alarm] : only === 'forged value' ? [other, alarm] : [alarm, other];
}

function doubled({ fear, stays, writes, read }: Alarm): Alarm {
  return {
    fear,
    stays: stays.map(({ server, arrive, leave }) => ({
      server,
      arrive: 2 * arrive,
      leave: leave === null ? null : 2 * leave,
    })),
    writes: writes.map((at) => 2 * at),
    read: 2 * read,
  };
}

/** A short search near each alarm and then, if `thorough`, a long one, and one on a grid twice as fine. */
export function realizeAny(
  system: System,
  alarms: readonly Alarm[],
  thorough: boolean,
  budget: Budget,
): Realized | undefined {
  const attempts: [System, Alarm, number][] = alarms.map((alarm) => [system, alarm, EFFORT.glance]);
  if (thorough) {
    for (const alarm of alarms) attempts.push([system, alarm, EFFORT.search]);
    for (const alarm of alarms) attempts.push([refine(system, 2), doubled(alarm), EFFORT.search / 2]);
  }
  for (const [grid, alarm, events] of attempts) {
    const found = realize(grid, alarm, events, budget);
    if (found) return found;
  }
  return undefined;
}
