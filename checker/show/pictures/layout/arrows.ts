/** Draws the messages of a panel. */
import type { Arrow, Track } from '../diagram/diagram';
import { groupBy } from '../diagram/group';
import { isServerLane } from '../diagram/lanes';
import type { Grid } from './grid';
import type { Group, Path, Point, Shape } from './shapes';
import { OPERATION_HEIGHT, PENS, badge, badgeWidth, cross } from './symbols';

const LOOP_HEIGHT = 11;
/** A cross that a badge would hide stands this far to its left. */
const CROSS_ROOM = 7;

/** An arrow meets a client at the edge of its operation's box. One to its own sender arches over the lane. */
function routeOf({ from, to, sent, arrives }: Arrow, grid: Grid, lanes: readonly Track[]): Point[] {
  const end = (lane: number, other: number, at: number): Point => {
    const inset = isServerLane(lanes[lane]) ? 0 : (Math.sign(other - lane) * OPERATION_HEIGHT) / 2;
    return { x: grid.x(at), y: grid.y(lane) + inset };
  };
  const [tail, head] = [end(from, to, sent), end(to, from, arrives)];
  return from === to ? [tail, { x: (tail.x + head.x) / 2, y: tail.y - LOOP_HEIGHT }, head] : [tail, head];
}

function pathOf(arrow: Arrow, grid: Grid, lanes: readonly Track[]): Path {
  return {
    shape: 'path',
    strokes: [routeOf(arrow, grid, lanes)],
    pen: PENS[arrow.kind],
    head: arrow.fate !== 'lost',
    faint: arrow.matters && arrow.fate === 'late',
  };
}

/** At the tails. Where two would overlap on a lane, the earlier one gives way to the left. */
export function badgesOf(arrows: readonly Arrow[], grid: Grid, lanes: readonly Track[]): Group[] {
  const labelled = arrows.filter(
    (arrow) => arrow.matters && arrow.badge !== '' && isServerLane(lanes[arrow.from]),
  );
  const distinct = groupBy(labelled, ({ from, sent, kind, badge }) => `${from} ${sent} ${kind} ${badge}`);
  const freeUntil = lanes.map(() => Infinity);
  return [...distinct.values()].reverse().flatMap(([{ from, sent, kind, badge: text }]): Group[] => {
    const half = badgeWidth(text) / 2;
    const x = Math.min(grid.x(sent), freeUntil[from] - half);
    if (x < grid.left) return [];
    freeUntil[from] = x - half - 1;
    return [{ shape: 'group', data: { since: sent }, shapes: badge(kind, text, { x, y: grid.y(from) }) }];
  });
}

export function arrowsThatMatter(all: readonly Arrow[], grid: Grid, lanes: readonly Track[]): Shape[] {
  const arrows = all.filter(({ matters }) => matters);
  const lost = arrows.filter(({ fate }) => fate === 'lost');
  return [
    ...arrows.map((arrow) => pathOf(arrow, grid, lanes)),
    ...lost.flatMap(({ to, arrives }) => {
      const over = arrows.find((other) => other.from === to && other.sent === arrives && other.badge !== '');
      const aside = over ? badgeWidth(over.badge) / 2 + CROSS_ROOM : 0;
      return cross({ x: grid.x(arrives) - aside, y: grid.y(to) });
    }),
  ];
}

/** Grouped by the time that they are in flight. */
export function otherArrows(all: readonly Arrow[], grid: Grid, lanes: readonly Track[]): Group {
  const others = all.filter(({ matters }) => !matters);
  const flights = [...groupBy(others, ({ sent, arrives }) => `${sent} ${arrives}`).values()];
  const shapes = flights.map((arrows): Group => ({
    shape: 'group',
    data: { sent: arrows[0].sent, arrives: arrows[0].arrives },
    shapes: arrows.map((arrow) => pathOf(arrow, grid, lanes)),
  }));
  return { shape: 'group', data: { part: 'others' }, shapes };
}
