/** What one protocol achieves at one dwell. */
import type { Duration } from '../../../model/time';
import { OutOfBudget } from '../../base/budget';
import type { Budget } from '../../base/budget';
import { runCheck } from '../check/check';
import { curingOf } from '../check/curing';
import type { CheckOutcome } from '../check/outcome';
import { exploreCarefully } from '../../search/explore/explore';
import { systemOf } from '../../protocol/subject';
import type { Subject } from '../../protocol/subject';

export interface Survey {
  /** The least n at which the protocol is proved valid, or `null` if there is none up to `searchedTo`. */
  readonly leastValid: number | null;
  /** Whether one server fewer is known to be violated, and not merely left open. */
  readonly exact: boolean;
  readonly searchedTo: number;
  /** A fraction of δ, or `null` if a server need never recover. */
  readonly cure: string | null;
  readonly lowerBound: number | null;
}

export interface Place {
  readonly f: number;
  readonly dwell: Duration;
  readonly resolution: number | undefined;
}

/** For each agent, where the curing time is measured before any n is known. It matters only if timers depend on n. */
const TYPICAL_SERVERS = 13;

export function checkAt(subject: Subject, place: Place, n: number, budget: Budget): CheckOutcome {
  return runCheck({ ...place, n, subject, twinFirst: false }, budget);
}

/** Climbs from the lower bound by windows, which is quick, and then steps down with full checks. `outcome` is the last valid one. */
export function survey(
  subject: Subject,
  place: Place,
  budget: Budget,
): { found: Survey; outcome?: CheckOutcome } {
  const { f, resolution } = place;
  const systemAt = (n: number): ReturnType<typeof systemOf> => systemOf(subject, { ...place, n }, resolution);
  const { cure, atLeast, first, searchedTo } = budget.guard(() => {
    const curing = curingOf(subject, { ...place, n: TYPICAL_SERVERS * Math.max(f, 1) }, budget);
    const start = curing.atLeast ?? f + 1;
    const quorum = Math.max(...systemAt(start).rounds.map((round) => round.quorum));
    const searchedTo = 2 * Math.max(start, quorum) + 1;
    let n = start;
    while (n <= searchedTo && exploreCarefully(systemAt(n), 'windows', budget).alarm) n++;
    return { ...curing, first: n, searchedTo };
  });
  let least: CheckOutcome | undefined;
  let exact = true;
  for (let n = first; first <= searchedTo && n >= 1; n--) {
    const outcome = checkAt(subject, place, n, budget);
    if (outcome.verdict === 'inconclusive' && 'progress' in outcome.doubt)
      throw new OutOfBudget(outcome.doubt.cause);
    exact = outcome.verdict !== 'inconclusive';
    if (outcome.verdict !== 'valid') break;
    least = outcome;
  }
  const leastValid = least?.request.n ?? null;
  return {
    found: { leastValid, exact, searchedTo, cure: cure?.toFraction() ?? null, lowerBound: atLeast ?? null },
    outcome: least,
  };
}
