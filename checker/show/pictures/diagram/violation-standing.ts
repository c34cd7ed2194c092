/** What each server is at each tick of a violation. It is read off the execution, so no protocol code runs. */
import { NO_PAIRS, realPairs } from '../../../../model/pairs';
import type { KeptPairs, Pair, PairSet } from '../../../../model/pairs';
import type { System } from '../../../../model/system';
import type { Memory, World } from '../../../../model/world';
import type { Trace } from '../../../witness/replay/violation';

export type Standing = 'host' | 'cured' | 'misled' | 'correct';

/** A server's standing on [from, to). */
export interface Stretch {
  readonly standing: Standing;
  readonly from: number;
  to: number;
}

export const isWritten = ({ written }: World, { value, sn }: Pair): boolean => written[sn]?.value === value;

/** The pairs in each field. */
export function pairsIn({ fields }: System, { values }: Memory): PairSet[] {
  return fields.map(({ type }, i) => {
    if (type === 'choice') return NO_PAIRS;
    return type === 'pairs' ? (values[i] as PairSet) : realPairs.alive(values[i] as KeptPairs);
  });
}

/** A server that was left is cured until it holds a current value, and no pair or round that an agent made. */
function standingOf(system: System, world: World, server: number, before: Standing): Standing {
  if (world.hostSince[server] !== null) return 'host';
  const memory = world.servers[server];
  const pairs = pairsIn(system, memory).flat();
  const clean = pairs.every((pair) => isWritten(world, pair));
  if (before !== 'host' && before !== 'cured') return clean ? 'correct' : 'misled';
  const current = pairs.some(({ sn }) => sn >= world.lastCompleted);
  return clean && current && memory.rounds.every(({ origin }) => origin !== 'planted') ? 'correct' : 'cured';
}

/** By server. Each list covers all time from tick 0 on. */
export function stretchesOf({ system, worlds, events }: Trace): Stretch[][] {
  const busy = new Set(events.map(({ at }) => at));
  const changed = worlds.filter(({ now }) => busy.has(now));
  return Array.from({ length: system.n }, (_, server) => {
    const stretches: Stretch[] = [{ standing: 'correct', from: 0, to: Infinity }];
    for (const world of changed) {
      const last = stretches[stretches.length - 1];
      const standing = standingOf(system, world, server, last.standing);
      if (standing === last.standing) continue;
      last.to = world.now;
      stretches.push({ standing, from: world.now, to: Infinity });
    }
    return stretches;
  });
}
