/** Short forms of lists of servers, sets of pairs and times. */
import { isServer, nameOf } from '../../../model/messages';
import type { Process } from '../../../model/messages';
import { showPair } from '../../../model/pairs';
import type { PairSet } from '../../../model/pairs';
import { fromTicks } from '../../../model/time';

/** `s1, s4-s9, r1`. */
export function showProcesses(processes: Iterable<Process>): string {
  const all = [...new Set(processes)];
  const servers = all.filter(isServer).sort((a, b) => a - b);
  const runs: string[] = [];
  for (let start = 0, end = 0; start < servers.length; start = ++end) {
    while (servers[end + 1] === servers[end] + 1) end++;
    const names = servers.slice(start, end + 1).map(nameOf);
    runs.push(names.length > 2 ? `${names[0]}-${names.at(-1)}` : names.join(', '));
  }
  return [...runs, ...all.filter((process) => !isServer(process)).map(nameOf)].join(', ');
}

/** `⟨v0,0⟩ ⟨junk,100..102⟩`, or `nothing`. */
export function showValues(set: PairSet): string {
  const runs: string[] = [];
  for (let start = 0, end = 0; start < set.length; start = ++end) {
    while (set[end + 1]?.value === set[end].value && set[end + 1].sn === set[end].sn + 1) end++;
    runs.push(
      start === end ? showPair(set[start]) : `⟨${set[start].value},${set[start].sn}..${set[end].sn}⟩`,
    );
  }
  return runs.join(' ') || 'nothing';
}

/** In δ: a decimal where that is exact and short, and a fraction elsewhere. */
export function showTime(ticks: number, resolution: number): string {
  const time = fromTicks(ticks, resolution);
  return 100_000n % time.d === 0n ? time.toString() : time.toFraction();
}
