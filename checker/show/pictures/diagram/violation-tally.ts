/** The votes that the reader of a bad read collects. */
import type { Process } from '../../../../model/messages';
import { hasPair, showPair } from '../../../../model/pairs';
import type { PairSet } from '../../../../model/pairs';
import { tally } from '../../../../model/rounds';
import { READ } from '../../../../model/system';
import type { Trace } from '../../../witness/replay/violation';
import { groupBy } from './group';

/** Pairs of one value that the same servers vote for at the same ticks. */
export interface Votes {
  readonly pairs: PairSet;
  /** By sender, the tick at which its vote first counted. */
  readonly arrivals: ReadonlyMap<Process, number>;
}

function arrivalsByPair({ events, bad }: Trace): Map<string, Map<Process, number>> {
  const { reader, began, round } = bad.read;
  const start = events.findIndex(
    (event) => event.type === 'readBegan' && event.read.reader === reader && event.at === began,
  );
  const arrivals = new Map(tally(round).map(({ pair }) => [showPair(pair), new Map<Process, number>()]));
  for (const event of events.slice(start)) {
    if (event.type === 'readEnded' && event.read.reader === reader) break;
    if (event.type !== 'delivered') continue;
    const { from, to, body } = event.message;
    if (to !== reader || body.type !== 'reply' || body.kind !== READ || body.tag !== round.tag) continue;
    for (const pair of body.pairs) {
      const senders = arrivals.get(showPair(pair));
      if (!senders?.has(from)) senders?.set(from, event.at);
    }
  }
  return arrivals;
}

/** What the read returned and what it may return come first, then the rest by their votes. */
export function votesOf(trace: Trace): Votes[] {
  const { read, returned, allowed } = trace.bad;
  const arrivals = arrivalsByPair(trace);
  const each = tally(read.round).map(({ pair }) => ({
    pair,
    arrivals: arrivals.get(showPair(pair)) ?? new Map<Process, number>(),
  }));
  const rank = ({ pairs }: Votes): number =>
    returned && hasPair(pairs, returned) ? 0 : allowed.some((pair) => hasPair(pairs, pair)) ? 1 : 2;
  return [...groupBy(each, (one) => `${[...one.arrivals].join(' ')}|${one.pair.value}`).values()]
    .map((group): Votes => ({ pairs: group.map(({ pair }) => pair), arrivals: group[0].arrivals }))
    .sort((a, b) => rank(a) - rank(b) || b.arrivals.size - a.arrivals.size);
}
