import { duration, showTicks, toTicks } from '../../../model/time';
import type { TwinExecution, TwinReply, TwinStay, TwinWitnessSetting } from './twin';

/** A witness's durations, in ticks. */
export interface TwinClock {
  /** Ticks in δ: 0 in a round-based model. */
  readonly resolution: number;
  readonly dwell: number;
  readonly cure: number;
  readonly read: number;
}

export type TwinStanding = 'host' | 'cured' | 'correct';

/** In a round-based model, the request and every reply fall within round 0. */
export function clockOf(setting: TwinWitnessSetting): TwinClock {
  if (!('resolution' in setting)) {
    return { resolution: 0, dwell: 1, cure: setting.model === 'buhrman' ? 0 : 1, read: 0 };
  }
  const ticks = (length: string): number => toTicks(duration(length), setting.resolution);
  return {
    resolution: setting.resolution,
    dwell: ticks(setting.dwell),
    cure: ticks(setting.cure),
    read: ticks(setting.read),
  };
}

export function showInstant(setting: TwinWitnessSetting, time: number): string {
  return 'resolution' in setting ? showTicks(time, setting.resolution) : `round ${time}`;
}

export function serverName(server: number): string {
  return `s${server + 1}`;
}

/** Sorts stays or replies into one list for each of the n servers, keeping their order. */
export function byServer<Item extends { readonly server: number }>(
  items: readonly Item[],
  n: number,
): Item[][] {
  const lists = Array.from({ length: n }, (): Item[] => []);
  for (const item of items) lists[item.server].push(item);
  return lists;
}

/** What a server is at an instant, given all the stays on it. */
export function standingAt(stays: readonly TwinStay[], time: number, clock: TwinClock): TwinStanding {
  const lastLeave = stays.reduce(
    (last, { arrive, leave }) => (arrive <= time ? Math.max(last, leave ?? Infinity) : last),
    -Infinity,
  );
  if (time < lastLeave) return 'host';
  return time < lastLeave + clock.cure ? 'cured' : 'correct';
}

/** The replies that the reader gets, ordered by sender, arrival and value. */
export function viewOf(execution: TwinExecution, clock: TwinClock): TwinReply[] {
  return execution.replies
    .filter((reply) => reply.arrives <= clock.read)
    .sort((a, b) => a.server - b.server || a.arrives - b.arrives || a.value - b.value);
}
