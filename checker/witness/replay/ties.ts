/** Where an execution depends on how the model orders the events of one instant. */
import { nameOf } from '../../../model/messages';
import type { Body, Process } from '../../../model/messages';
import type { System } from '../../../model/system';
import type { Event } from '../../../model/world';

export interface Tie {
  readonly at: number;
  readonly what: string;
}

/** What met at one process in one instant. */
interface Meeting {
  readonly at: number;
  readonly process: Process;
  readonly received: Set<Body['type']>;
  moved: boolean;
  /** A timer fired, or a round began or ended by the clock. */
  timed: boolean;
  /** Its values changed with no message as the cause. */
  changed: boolean;
}

function clash({ received, moved, timed, changed }: Meeting): string | undefined {
  const asked = received.has('request') || received.has('forward');
  if (moved && received.size > 0) return 'an agent moves just as a message arrives';
  if (timed && received.size > 0) return 'a message arrives just as a wait begins or ends';
  if (changed && (asked || received.has('write'))) return 'a message arrives just as its values change';
  if (asked && received.has('write')) return 'a request and a WRITE arrive together';
  return asked && received.has('ack') ? 'a request and an ACK arrive together' : undefined;
}

/**
 * With none, every delay lies strictly inside (0, δ) and no two events that affect each other meet at one process in
 * one instant. The ones that an agent takes part in come first.
 */
export function tiesIn(system: System, events: readonly Event[]): Tie[] {
  const agents: Tie[] = [];
  const delays: Tie[] = [];
  const meetings = new Map<string, Meeting>();
  const meeting = (at: number, process: Process): Meeting => {
    const key = `${at} ${process}`;
    const found = meetings.get(key) ?? {
      at,
      process,
      received: new Set(),
      moved: false,
      timed: false,
      changed: false,
    };
    meetings.set(key, found);
    return found;
  };
  let writeEnded = -1;
  for (const event of events) {
    const { at } = event;
    switch (event.type) {
      case 'delivered': {
        const { from, to, sent, forged, body } = event.message;
        meeting(at, to).received.add(body.type);
        if (at !== sent && at - sent !== system.resolution) break;
        const what = `the ${forged ? 'forged ' : ''}${body.type} from ${nameOf(from)} to ${nameOf(to)}`;
        (forged ? agents : delays).push({
          at,
          what: `${what} takes ${at === sent ? 'no time' : 'the whole of δ'}`,
        });
        break;
      }
      case 'arrived':
        if (event.memory.timers.includes(0) || event.memory.rounds.some(({ left }) => left === 0)) {
          agents.push({ at, what: `an agent reaches ${nameOf(event.server)} just as its wait ends` });
        }
        meeting(at, event.server).moved = true;
        break;
      case 'left':
        meeting(at, event.server).moved = true;
        break;
      case 'timerFired':
      case 'roundEnded':
        meeting(at, event.server).timed = true;
        break;
      case 'expired':
        meeting(at, event.server).changed = true;
        break;
      case 'handled':
        if (
          event.cause.handler === 'onQuorum' &&
          JSON.stringify(event.before) !== JSON.stringify(event.after)
        ) {
          meeting(at, event.server).changed = true;
        }
        break;
      case 'writeEnded':
        writeEnded = at;
        break;
      case 'readBegan':
        if (writeEnded === at) delays.push({ at, what: 'a read begins just as a write returns' });
        meeting(at, event.read.reader).timed = true;
        break;
      case 'readEnded':
        meeting(at, event.read.reader).timed = true;
        break;
    }
  }
  const met = [...meetings.values()]
    .reverse()
    .sort((a, b) => Number(b.moved) - Number(a.moved))
    .flatMap((one) => {
      const what = clash(one);
      return what === undefined ? [] : [{ at: one.at, what: `at ${nameOf(one.process)}, ${what}` }];
    });
  return [...agents.reverse(), ...met, ...delays];
}
