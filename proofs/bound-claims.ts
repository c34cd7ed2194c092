import type { BoundClaim } from './claim';
import { KNOWN_BOUNDS, KNOWN_IN_LEMMAS, KNOWN_IN_TABLE } from './known-differences';
import { ALL_POINTS, ROW_POINTS, TABLE_POINTS } from './points';
import { type Cell, TABLE_1 } from '../checker/questions/bound/table';

const TERM_NAMES = {
  cured: 'MaxCu, cured servers',
  silent: 'MaxSil, silent servers',
  twice: 'minCBC, servers that reply twice',
} as const;

function cellTitle({ model, moves, dwell, perAgent }: Cell, f: number): string {
  const name = dwell === undefined ? model : `${moves} ${model} dwell ${dwell}`;
  return `Table 1, ${name}: ${perAgent}f+1 at f = ${f}`;
}

export const CELL_CLAIMS: readonly BoundClaim[] = TABLE_1.flatMap((cell) =>
  [1, 2, 3].map((f): BoundClaim => ({ kind: 'cell', title: cellTitle(cell, f), cell, f })),
);

export const LEMMA_CLAIMS: readonly BoundClaim[] = [
  { kind: 'hosts', title: 'Lemma 1: an agent visits ⌈T/Δ⌉+1 servers', points: ALL_POINTS },
  ...(['cured', 'silent', 'twice'] as const).flatMap((term): BoundClaim[] => [
    {
      kind: 'term',
      title: `${TERM_NAMES[term]}, as tabled`,
      term,
      source: 'table',
      points: ALL_POINTS,
      known: KNOWN_IN_TABLE[term],
    },
    {
      kind: 'term',
      title: `${TERM_NAMES[term]}, as in the lemmas`,
      term,
      source: 'lemma',
      points: ROW_POINTS,
      known: KNOWN_IN_LEMMAS[term],
    },
  ]),
  {
    kind: 'closed-form',
    title: 'The closed form against the twin search',
    points: ALL_POINTS,
    known: KNOWN_BOUNDS,
  },
  { kind: 'attained', title: 'Theorem 1 holds for n ≤ n_LB, not only n < n_LB', points: TABLE_POINTS },
  {
    kind: 'least',
    title: 'Inside a row of Table 1 the twin can vanish: 10, not 13, at dwell 3/2',
    point: { model: 'cum', moves: 'unsync', dwell: '3/2', read: '2' },
    minServers: 10,
  },
  {
    kind: 'least',
    title: 'A longer read can lower the bound: 5, not 6, for sync cam at dwell 3/2',
    point: { model: 'cam', moves: 'sync', dwell: '3/2', read: '3' },
    minServers: 5,
  },
  {
    kind: 'least',
    title: 'The bound depends on γ: 11, not 13, at γ = 3δ',
    point: { model: 'cum', moves: 'unsync', dwell: '1', read: '2', cure: '3' },
    minServers: 11,
  },
];

export const BOUND_CLAIMS: readonly BoundClaim[] = [...CELL_CLAIMS, ...LEMMA_CLAIMS];
