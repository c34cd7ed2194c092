/** Measures γ by running one server from every state that an agent can leave, while its own rounds succeed. */
import { READ } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import { NOTHING_KNOWN } from './cases';
import type { Cases } from './cases';
import type { Core } from './cores';
import { CLEAN, holding } from './known';
import { Links } from './links';
import type { Tallies } from './links';
import { Local } from './local';
import { newestPair } from './writer';

/**
 * The ticks after an agent leaves from which a server answers every read with the register's value and sends nothing
 * forged, or `undefined` if that time need never come.
 */
export function curingTime(system: System, budget: Budget): number | undefined {
  const local = new Local(system, budget);
  const links = new Links(local, budget, true);
  const begun = 1;
  const tallies: Tallies = {
    id: 0,
    begun,
    quorums: (_lane, age) => (age >= 2 * system.resolution ? newestPair(begun) : CLEAN),
  };
  const isCorrect = (core: Core): boolean =>
    local.stance(core, begun).lies === 0 &&
    local.stance(core, begun).answers[READ].every(({ writes }) => (writes & holding(0)) !== 0) &&
    local.write(core, newestPair(begun), begun, true).every(({ lies }) => lies === 0);

  const firstSeen = new Map<Cases, number>();
  let cases = links.leave(NOTHING_KNOWN, false, begun).cases;
  let cure = 0;
  let troubled = -1;
  for (let now = 0; !firstSeen.has(cases); now++) {
    firstSeen.set(cases, now);
    const fired = links.fire(cases, undefined, tallies);
    if (fired.lies !== 0) [cure, troubled] = [now, now];
    if (!fired.cases.all.every(({ core }) => isCorrect(core))) [cure, troubled] = [now + 1, now];
    cases = links.deliver(fired.cases, undefined, { begun, late: true, write: 'no', request: 'no' }).cases;
  }
  return troubled < (firstSeen.get(cases) ?? 0) ? cure : undefined;
}
