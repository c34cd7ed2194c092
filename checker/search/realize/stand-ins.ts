/**
 * A few servers that each stand for many. No handler can tell servers apart, so those that are sent the same at the same
 * times do the same, and an execution of the stand-ins is one of the real servers.
 */
import { serverCount } from '../../../model/system';
import type { System } from '../../../model/system';
import { LIMITS } from '../../base/limits';
import { longestLength } from './grid';
import type { Plan } from './plan';
import { withServers } from './plan';

/** Up to this many, a witness names every server. */
export const FEW_SERVERS = 32;
/** Those that no agent visits are in this many groups, so that delays can still split them. */
const BULK_GROUPS = 4;

/** Groups of `size` for the agents to visit, `most` at the most, and then the other servers. */
function grouped(system: System, size: number, most: number): System {
  const { n } = system;
  const visited = Math.min(Math.floor(n / size), most);
  const rest = n - visited * size;
  const groups = Math.min(Math.ceil(rest / size), BULK_GROUPS);
  const weights = [
    ...new Array<number>(visited).fill(size),
    ...Array.from({ length: groups }, (_, i) => Math.floor((rest + groups - 1 - i) / groups)),
  ];
  return weights.length === n ? system : { ...system, n: weights.length, weights };
}

/** About how many servers one agent visits while the first of them still feels it. */
function reach(system: System): number {
  return Math.ceil((2 * longestLength(system) + 4 * system.resolution) / system.dwell) + 2;
}

/**
 * The systems to search, the smallest first. In the first, all agents move as one, which is the worst case for each count
 * of liars and of missing votes. Then come two teams of agents, and as many groups as a witness can have.
 */
export function standInsFor(system: System): System[] {
  const { n, f } = system;
  const all = LIMITS.executionServers - BULK_GROUPS;
  const some = Math.min(reach(system), all);
  const team = Math.max(1, Math.min(f, n));
  const choices = [
    ...(team > 1 || n > FEW_SERVERS ? [grouped(system, team, some)] : []),
    ...(team > 1 && n > FEW_SERVERS ? [grouped(system, team >> 1, Math.min(2 * some, all))] : []),
    ...(team > 1 && n > FEW_SERVERS ? [grouped(system, team, all)] : []),
    ...(n <= LIMITS.executionServers ? [system] : team === 1 ? [grouped(system, 1, all)] : []),
  ];
  return [...new Map(choices.map((choice) => [String(choice.weights), choice])).values()];
}

/** The real servers, each doing what its stand-in does. */
export function expanded(system: System, plan: Plan): { system: System; plan: Plan } {
  const { weights, ...real } = system;
  if (!weights) return { system, plan };
  const standIns = weights.flatMap((weight, standIn) => new Array<number>(weight).fill(standIn));
  return { system: { ...real, n: serverCount(system) }, plan: withServers(plan, standIns) };
}
