/** Gives each process a lane, or a share of one. */
import type { Process } from '../../../../model/messages';
import type { System } from '../../../../model/system';
import { counted } from '../../../base/words';
import { showProcesses } from '../../../witness/story/names';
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

type Weights = Pick<System, 'weights'>;

const LABEL_LENGTH = 18;

export const isServerLane = ({ role }: Track): boolean => role === 'servers';

/** A long list is cut after a whole name. */
export function labelOf(members: readonly Process[], weights: Weights): string {
  const names = showProcesses(members, weights);
  const cut = names.length > LABEL_LENGTH ? names.lastIndexOf(',', LABEL_LENGTH - 3) : -1;
  return cut < 0 ? names : `${names.slice(0, cut)}, …`;
}

/** Servers with the same `lookOf` share a lane. Of too many `clients`, the last ones are kept. */
export function lanesFor(
  n: number,
  lookOf: (server: Process) => string,
  clients: readonly Process[],
  system: Weights = {},
): Lanes {
  const sizeOf = (members: readonly Process[]): number =>
    members.reduce((sum, one) => sum + (system.weights?.[one] ?? 1), 0);
  const laneFor = (role: Track['role'], members: readonly Process[]): Track => ({
    role,
    label: labelOf(members, system),
    members,
    size: sizeOf(members),
  });
  const servers = Array.from({ length: n }, (_, server) => server);
  const kept = [...groupBy(servers, lookOf).values()]
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, PICTURE_LIMITS.servers)
    .sort((a, b) => a[0] - b[0]);
  const all = [
    ...kept.map((members) => laneFor('servers', members)),
    ...clients.slice(-PICTURE_LIMITS.clients).map((client) => laneFor('client', [client])),
  ];
  const laneOf = new Map(all.flatMap(({ members }, lane) => members.map((one) => [one, lane] as const)));

  const notes: string[] = [];
  if (all.some(({ size }) => size > 1))
    notes.push('Servers that do the same share a lane; its arrows stand for one message of each.');
  const missing = sizeOf([...servers, ...clients].filter((one) => !laneOf.has(one)));
  if (missing > 0) {
    notes.push(
      `Left out: ${counted(missing, 'process', 'processes')} and their messages. Totals still count every server.`,
    );
  }
  return { all, speakers: kept.map(([first]) => first), laneOf, notes };
}
