/** Real ⟨value, sequence number⟩ pairs, as the step function holds them. */
import type { ShownDomain } from './handlers';

export interface Pair {
  readonly value: string;
  readonly sn: number;
}

/** Oldest first, without repeats. */
export type PairSet = readonly Pair[];

/** Pairs with the ticks that each has left. */
export type KeptPairs = readonly { readonly pair: Pair; readonly left: number }[];

export const NO_PAIRS: PairSet = [];

export function comparePairs(a: Pair, b: Pair): number {
  return a.sn - b.sn || (a.value < b.value ? -1 : a.value > b.value ? 1 : 0);
}

export function hasPair(set: PairSet, { value, sn }: Pair): boolean {
  return set.some((pair) => pair.sn === sn && pair.value === value);
}

export function pairSet(pairs: readonly Pair[]): PairSet {
  return pairs
    .toSorted(comparePairs)
    .filter((pair, i, all) => i === 0 || comparePairs(all[i - 1], pair) !== 0);
}

export function unite(a: PairSet, b: PairSet): PairSet {
  if (a.length === 0 || a === b) return b;
  return b.every((pair) => hasPair(a, pair)) ? a : pairSet([...a, ...b]);
}

export function showPair({ value, sn }: Pair): string {
  return `⟨${value},${sn}⟩`;
}

export function showPairs(set: PairSet): string {
  return `{${set.map(showPair).join(' ')}}`;
}

export const realPairs: ShownDomain<PairSet, KeptPairs> = {
  empty: NO_PAIRS,
  union: unite,
  intersect: (a, b) => a.filter((pair) => hasPair(b, pair)),
  newest: (set, count) => (set.length <= count ? set : set.slice(set.length - count)),
  isEmpty: (set) => set.length === 0,
  nothingKept: () => [],
  keep: (kept, set, life) => [
    ...kept.filter(({ pair }) => !hasPair(set, pair)),
    ...set.map((pair) => ({ pair, left: life })),
  ],
  alive: (kept) => (kept.length === 0 ? NO_PAIRS : pairSet(kept.map(({ pair }) => pair))),
  show: showPairs,
};
