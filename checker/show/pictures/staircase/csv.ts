import { duration } from '../../../../model/time';
import type { StaircaseRow } from '../../../questions/bound/staircase';

const COLUMNS = ['dwell', 'dwell_decimal', 'min_servers', 'at_least', 'at_most', 'formula', 'table'];

/** Every cell is a number or a fraction that we made, or empty, so none needs quoting. */
export function staircaseCsv(rows: readonly StaircaseRow[]): string {
  const lines = rows.map(({ dwell, atLeast, atMost, formula, table }) => [
    dwell,
    Number(duration(dwell).valueOf().toFixed(6)),
    atLeast === atMost ? atLeast : undefined,
    atLeast,
    atMost,
    formula,
    table,
  ]);
  return [COLUMNS, ...lines].map((cells) => cells.join(',')).join('\n');
}
