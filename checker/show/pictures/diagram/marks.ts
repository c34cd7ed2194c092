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
