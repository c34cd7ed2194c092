/** The messages of a violation as arrows. */
import type { Body, Message } from '../../../../model/messages';
import type { PairSet } from '../../../../model/pairs';
import type { World } from '../../../../model/world';
import type { Trace } from '../../../witness/replay/violation';
import { flightsOf, messagesThatMatter } from '../../../witness/story/relevant';
import type { Arrow, ArrowKind } from './diagram';
import { isWritten } from './violation-standing';

/** Stands in a badge for every pair that was never written. */
export const UNWRITTEN = '!';
const VALUES_IN_A_BADGE = 3;

function pairsOf(body: Body): PairSet {
  return body.type === 'reply' ? body.pairs : body.type === 'write' ? [body.pair] : [];
}

function kindOf({ forged, body }: Message, world: World): ArrowKind {
  if (forged) return 'forged';
  if (body.type === 'write') return 'write';
  if (body.type !== 'reply') return 'request';
  return body.pairs.every((pair) => isWritten(world, pair)) ? 'reply' : 'tainted';
}

function badgeOf({ body }: Message, world: World): string {
  if (body.type === 'retract') return '⊥';
  const names = [...new Set(pairsOf(body).map((pair) => (isWritten(world, pair) ? pair.value : UNWRITTEN)))];
  return (names.length > VALUES_IN_A_BADGE ? ['…', ...names.slice(-VALUES_IN_A_BADGE)] : names).join(' ');
}

/** Their ends are processes, not yet lanes. */
export function arrowsOf(trace: Trace): Arrow[] {
  const matter = messagesThatMatter(trace);
  return flightsOf(trace).map(({ message, arrived = Infinity, swallowed }) => ({
    from: message.from,
    to: message.to,
    sent: message.sent,
    arrives: arrived,
    kind: kindOf(message, trace.worlds[message.sent]),
    badge: badgeOf(message, trace.worlds[message.sent]),
    fate: swallowed ? 'lost' : arrived === Infinity ? 'late' : 'heard',
    matters: matter.has(message.id),
  }));
}
