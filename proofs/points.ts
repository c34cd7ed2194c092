import type { Point } from './claim';

function points(dwells: readonly string[], reads: readonly string[]): Point[] {
  return reads.flatMap((read) =>
    (['sync', 'unsync'] as const).flatMap((moves) =>
      (['cam', 'cum'] as const).flatMap((model) => dwells.map((dwell) => ({ model, moves, dwell, read }))),
    ),
  );
}

/** The left ends of Table 1's rows. */
export const TABLE_POINTS: readonly Point[] = points(['1', '2'], ['2']);

/** Those, and the same with a longer read. */
export const ROW_POINTS: readonly Point[] = points(['1', '2'], ['2', '3']);

/** Below, inside and above the rows too. */
export const ALL_POINTS: readonly Point[] = points(['1/2', '1', '4/3', '3/2', '2', '5/2', '3'], ['2', '3']);
