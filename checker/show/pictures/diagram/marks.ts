import type { Axis } from './diagram';

const MOST_MARKS = 40;

/** The ends of the read, then whole δ counted from its start. */
export function marksOf(
  { from, to, read }: Omit<Axis, 'marks' | 'focus'>,
  resolution: number,
  show: (at: number) => string,
): Axis['marks'] {
  const step = resolution * Math.ceil((to - from) / resolution / MOST_MARKS);
  const instants = new Set([read.from, read.to]);
  for (let at = read.from; at <= to; at += step) instants.add(at);
  for (let at = read.from; at >= from; at -= step) instants.add(at);
  return [...instants].map((at) => ({ at, label: show(at) }));
}

/** Those in sight, `dwell` apart, given one of them. Too many to tell apart are not marked. */
export function commonInstants({ from, to }: Axis, one: number, dwell: number): number[] {
  const [first, last] = [Math.ceil((from - one) / dwell), Math.floor((to - one) / dwell)];
  if (last - first > 4 * MOST_MARKS) return [];
  return Array.from({ length: last - first + 1 }, (_, i) => one + (first + i) * dwell);
}
