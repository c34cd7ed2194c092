/** Gives each process a lane, or a share of one. */
import { isServer, nameOf } from '../../../../model/messages';
import type { Process } from '../../../../model/messages';
import { counted, grouped } from '../../../base/words';
import { PICTURE_LIMITS } from '../limits';
import type { Track } from './diagram';
import { groupBy } from './group';

export interface Lanes {
  readonly all: readonly Track[];
  /** The first member of each lane of servers. */
  readonly speakers: readonly Process[];
  /** A process that is left out has none. */
  readonly laneOf: ReadonlyMap<Process, number>;
  readonly notes: readonly string[];
}

export const isServerLane = ({ members }: Track): boolean => isServer(members[0]);

function laneFor(members: readonly Process[]): Track {
  const name = nameOf(members[0]);
  return { label: members.length === 1 ? name : `${name} ×${grouped(members.length)}`, members };
}

/** Servers with the same `lookOf` may share a lane. Of too many `clients`, the last ones are kept. */
export function lanesFor(n: number, lookOf: (server: Process) => string, clients: readonly Process[]): Lanes {
  const servers = Array.from({ length: n }, (_, server) => server);
  const alike =
    n <= PICTURE_LIMITS.servers ? servers.map((server) => [server]) : [...groupBy(servers, lookOf).values()];
  const kept = alike
    .toSorted((a, b) => b.length - a.length)
    .slice(0, PICTURE_LIMITS.servers)
    .sort((a, b) => a[0] - b[0]);
  const all = [...kept, ...clients.slice(-PICTURE_LIMITS.clients).map((client) => [client])].map(laneFor);
  const laneOf = new Map(all.flatMap(({ members }, lane) => members.map((one) => [one, lane] as const)));

  const notes: string[] = [];
  const shared = all.find(({ members }) => members.length > 1);
  if (shared) {
    const others = counted(shared.members.length - 1, 'other');
    notes.push(
      `Servers that look alike share a lane: ${shared.label} is ${nameOf(shared.members[0])} and ${others}.`,
    );
  }
  const missing = n + clients.length - laneOf.size;
  if (missing > 0) {
    notes.push(
      `Left out: ${counted(missing, 'process', 'processes')} and their messages. Totals still count every server.`,
    );
  }
  return { all, speakers: kept.map(([first]) => first), laneOf, notes };
}
