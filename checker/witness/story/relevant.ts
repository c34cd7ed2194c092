/** The few rounds and messages of an execution that explain its bad read. */
import { isServer } from '../../../model/messages';
import type { Message, Process } from '../../../model/messages';
import { NO_PAIRS, hasPair, unite } from '../../../model/pairs';
import type { PairSet } from '../../../model/pairs';
import { tally, withQuorum } from '../../../model/rounds';
import type { Round } from '../../../model/rounds';
import { READ } from '../../../model/system';
import type { Trace } from '../replay/violation';

/** A round from start to end, in ticks. */
export interface Span {
  readonly asker: Process;
  readonly round: Round;
  readonly began: number;
  readonly ended: number;
}

/** A round that a server began itself, and that adopted a forged pair or missed the register's value. */
export interface FailedRound extends Span {
  readonly failure: 'forged' | 'short';
  /** The votes for the forged pair, or for the best allowed one. */
  readonly votes: number;
}

export interface Flight {
  readonly message: Message;
  /** Left out if it is still in flight at the end. */
  readonly arrived?: number;
  /** Its receiver was a host. */
  readonly swallowed: boolean;
}

export function flightsOf({ events }: Trace): Flight[] {
  const flights: Flight[] = [];
  for (const event of events) {
    if (event.type === 'sent') flights[event.message.id] = { message: event.message, swallowed: false };
    if (event.type !== 'delivered') continue;
    flights[event.message.id] = { message: event.message, arrived: event.at, swallowed: event.swallowed };
  }
  return flights;
}

export function badReadSpan({ bad, system }: Trace): Span {
  const { reader, round, began } = bad.read;
  return { asker: reader, round, began, ended: began + system.rounds[READ].wait };
}

export function failedRounds({ system, events, worlds }: Trace): FailedRound[] {
  return events.flatMap((event): FailedRound[] => {
    if (event.type !== 'roundEnded' || event.round.origin === 'planted') return [];
    const { round, server: asker, at: ended } = event;
    const { wait, quorum } = system.rounds[round.kind];
    const span = { asker, round, ended, began: ended - wait };
    const { written } = worlds[ended];
    const forged = tally(round).findLast(
      ({ pair, senders }) => senders.length >= quorum && !hasPair(written, pair),
    );
    if (forged) return [{ ...span, failure: 'forged', votes: forged.senders.length }];
    const current = written.slice(worlds[span.began].lastCompleted);
    if (withQuorum(system, round).some((pair) => hasPair(current, pair))) return [];
    const counts = tally(round).map(({ pair, senders }) => (hasPair(current, pair) ? senders.length : 0));
    return [{ ...span, failure: 'short', votes: Math.max(0, ...counts) }];
  });
}

/** The replies meant for a round that say something new of their sender, also those that come too late. */
export function votesFor(flights: readonly Flight[], { asker, round, began, ended }: Span): Flight[] {
  const heard: PairSet[] = [];
  const meant = flights.filter(
    ({ message: { to, sent, body }, arrived = Infinity }) =>
      to === asker &&
      body.type === 'reply' &&
      body.kind === round.kind &&
      body.tag === round.tag &&
      arrived >= began &&
      sent <= ended,
  );
  return meant
    .sort((a, b) => (a.arrived ?? ended + 1) - (b.arrived ?? ended + 1))
    .filter(({ message: { from, body } }) => {
      const before = heard[from] ?? NO_PAIRS;
      heard[from] = unite(before, body.type === 'reply' ? body.pairs : NO_PAIRS);
      return heard[from].length > before.length;
    });
}

/** The requests of a round. */
export function requestsOf(flights: readonly Flight[], { asker, round, began }: Span): Flight[] {
  return flights.filter(
    ({ message: { from, sent, body } }) =>
      from === asker && sent === began && body.type === 'request' && body.kind === round.kind,
  );
}

/**
 * By id: the votes for the bad read and for the first round that failed, the forgeries and the requests that a host
 * swallowed in those two, the read's other requests, and the writes.
 */
export function messagesThatMatter(trace: Trace): Set<number> {
  const flights = flightsOf(trace);
  const spans = [badReadSpan(trace), ...failedRounds(trace).slice(0, 1)];
  const chosen = [
    ...flights.filter(({ message }) => message.body.type === 'write'),
    ...flights.filter(({ message }) => message.forged && spans.some(({ asker }) => asker === message.to)),
    ...spans.flatMap((span) => votesFor(flights, span)),
    ...spans.flatMap((span) =>
      requestsOf(flights, span).filter(({ swallowed }) => swallowed || !isServer(span.asker)),
    ),
  ];
  return new Set(chosen.map(({ message }) => message.id));
}
