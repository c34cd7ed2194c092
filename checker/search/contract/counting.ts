/** From a contract's windows to quorums and servers. This is the only place where f and Δ enter. */
import type { Scale } from '../../../model/system';
import type { Duration } from '../../../model/time';

/** A stretch of time in which a server is harmful if it was a host. */
export interface Window {
  /** In δ. */
  readonly length: Duration;
  /** Whether a server that an agent leaves just as the window opens is harmful too. */
  readonly reached: boolean;
}

export interface Windows {
  /** A server can send a round junk only if it was a host within this. */
  readonly liars: Window;
  /** A server can fail to send a round w in time only if it was a host within this. */
  readonly missing: Window;
}

/** The most servers that one agent can make harmful. */
export function visitsIn({ length, reached }: Window, dwell: Duration): number {
  const stays = length.div(dwell);
  return reached ? stays.floor().valueOf() + 2 : stays.ceil().valueOf() + 1;
}

export const leastQuorum = ({ liars }: Windows, f: number, dwell: Duration): number =>
  f * visitsIn(liars, dwell) + 1;

/** The least n at which the servers that are sure to send w make this quorum. */
export const serversFor = ({ missing }: Windows, quorum: number, f: number, dwell: Duration): number =>
  quorum + f * visitsIn(missing, dwell);

/** Whether the liars cannot make this quorum, and the servers that are sure to send w can. */
export const isSafe = (windows: Windows, quorum: number, { n, f, dwell }: Scale): boolean =>
  quorum >= leastQuorum(windows, f, dwell) && serversFor(windows, quorum, f, dwell) <= n;

/** With the least safe quorums, the least n is this many times f, and one more. */
export function serversPerAgent(rounds: readonly Windows[], dwell: Duration): number {
  return Math.max(...rounds.map(({ liars, missing }) => visitsIn(liars, dwell) + visitsIn(missing, dwell)));
}
