/**
 * Gives each message that matters a way of its own. It leaves its label, runs beside its sender's lane on a `rail` while
 * it is in flight, and turns toward its receiver in a column. Columns stand just before their instant and labels just
 * after theirs, so no label hides a column. Only the copies of one broadcast share a rail or a column.
 */
import type { Arrow, Axis, Track } from '../diagram/diagram';
import { groupBy } from '../diagram/group';
import { isServerLane } from '../diagram/lanes';
import { badgeWidth } from './symbols';

export interface Route {
  readonly arrow: Arrow;
  /** Where it ends on the axis. */
  readonly arrives: number;
  /** 1 is downward. */
  readonly direction: 1 | -1;
  /** Counted from the sender's lane. */
  readonly rail: number;
  /** Pixels from the instant of sending to the middle of its label, and from that of arrival to its column. */
  readonly tail: number;
  readonly column: number;
}

/** The pixels that an instant needs on each side. */
export interface Room {
  readonly before: number;
  readonly after: number;
}

export interface Routing {
  readonly routes: readonly Route[];
  readonly rooms: ReadonlyMap<number, Room>;
}

const COLUMN = 7;
/** A cross or a diamond needs this much more on each side. */
const MARK = 3;
const BADGE_GAP = 3;

/** The lanes from top to bottom: a round's lane is above the servers. */
export const routeRowsOf = (lanes: readonly Track[]): number[] =>
  lanes.map(({ role }, lane) => (role === 'round' ? -1 : lane));

type Draft = { -readonly [Key in keyof Route]: Route[Key] };

const labelKey = ({ arrow: { from, sent, kind, badge } }: Draft): string =>
  `${from} ${sent} ${kind} ${badge}`;
const railKey = (route: Draft): string => `${labelKey(route)} ${route.direction}`;
const most = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

/** Labels of one lane and instant stand side by side. Returns the width that they take at each instant. */
function placeLabels(routes: readonly Draft[], lanes: readonly Track[]): Map<number, number> {
  const widths = new Map<number, number>();
  for (const together of groupBy(routes, ({ arrow }) => `${arrow.from} ${arrow.sent}`).values()) {
    let taken = 0;
    for (const alike of groupBy(together, labelKey).values()) {
      const { from, badge } = alike[0].arrow;
      const width = badge !== '' && isServerLane(lanes[from]) ? badgeWidth(badge) : 0;
      for (const route of alike) route.tail = taken + BADGE_GAP + width / 2;
      taken += BADGE_GAP + width;
    }
    const { sent } = together[0].arrow;
    widths.set(sent, Math.max(widths.get(sent) ?? 0, taken));
  }
  return widths;
}

/** A later message takes a rail nearer to the lane than those still in flight, so that it need not cross them. */
function placeRails(routes: readonly Draft[]): void {
  for (const side of groupBy(routes, ({ arrow, direction }) => `${arrow.from} ${direction}`).values()) {
    const laid: Draft[][] = [];
    for (const alike of [...groupBy(side, railKey).values()].reverse()) {
      const until = most(alike.map(({ arrives, arrow }) => arrives - arrow.sent)) + alike[0].arrow.sent;
      const rail = most(laid.map(([{ arrow, rail }]) => (arrow.sent <= until ? rail + 1 : 0)));
      for (const route of alike) route.rail = rail;
      laid.push(alike);
    }
  }
}

/** Sets each column's distance from the first, in the order given. Returns the greatest. */
function stack(columns: readonly Draft[][], rows: readonly number[]): number {
  const laid: { top: number; bottom: number; edge: number }[] = [];
  for (const alike of columns) {
    const ends = alike.flatMap(({ arrow }) => [rows[arrow.from], rows[arrow.to]]);
    const [top, bottom] = [Math.min(...ends), Math.max(...ends)];
    const mark = alike.some(({ arrow }) => arrow.fate === 'lost' || arrow.decides) ? MARK : 0;
    const at = most(
      laid.map((one) => (one.top <= bottom && top <= one.bottom ? one.edge + COLUMN + mark : 0)),
    );
    for (const route of alike) route.column = at;
    laid.push({ top, bottom, edge: at + mark });
  }
  return most(laid.map(({ edge }) => edge));
}

/** The arrows are in the order of sending. */
export function routesOf(arrows: readonly Arrow[], lanes: readonly Track[], axis: Axis): Routing {
  const rows = routeRowsOf(lanes);
  const routes = arrows
    .filter(({ matters }) => matters)
    .map((arrow): Draft => {
      const direction = rows[arrow.to] < rows[arrow.from] ? -1 : 1;
      return { arrow, arrives: Math.min(arrow.arrives, axis.to), direction, rail: 0, tail: 0, column: 0 };
    });
  placeRails(routes);
  const rooms = new Map([...placeLabels(routes, lanes)].map(([at, after]) => [at, { before: 0, after }]));
  // Longer columns of an instant come later, so that they cross no rail of the others. A request is next to its answers.
  const length = ([{ arrow, rail }]: readonly Draft[]): number =>
    arrow.kind === 'request' ? rows.length + 1 : Math.abs(rows[arrow.to] - rows[arrow.from]) - rail / 100;
  for (const [at, arriving] of groupBy(routes, ({ arrives }) => arrives)) {
    const columns = [...groupBy(arriving, railKey).values()].sort((a, b) => length(b) - length(a));
    const earlier = columns.filter(([{ arrow }]) => arrow.sent < at);
    const before = stack(earlier, rows) + (earlier.length > 0 ? COLUMN : 0);
    for (const route of earlier.flat()) route.column = -route.column;
    // A message that takes no time has its column after the labels.
    const atOnce = columns.filter(([{ arrow }]) => arrow.sent >= at).reverse();
    const labels = rooms.get(at)?.after ?? 0;
    const after = atOnce.length > 0 ? labels + COLUMN + stack(atOnce, rows) : labels;
    for (const route of atOnce.flat()) route.column += labels + COLUMN;
    rooms.set(at, { before, after });
  }
  return { routes, rooms };
}
