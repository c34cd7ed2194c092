/** Where instants lie. Time keeps its order, and is stretched where labels and columns need the room. */
import type { Axis } from '../diagram/diagram';
import { ascending } from '../diagram/group';
import type { Room } from './routes';

export interface TimeScale {
  /** An instant outside the axis lies on its edge. */
  readonly x: (at: number) => number;
  /** Below 1 if the width is too small for the room that is needed, which then shrinks by this factor. */
  readonly squeeze: number;
  /** Whether equal times have equal widths. */
  readonly even: boolean;
}

/** The most of the width that time before the axis's focus may claim. */
const QUIET_SHARE = 0.3;
const LEAST_GAP = 4;
const HALVINGS = 40;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** `instants` must be told apart, and so must those that have a room. */
export function timeScaleOf(
  { from, focus, to }: Axis,
  instants: readonly number[],
  rooms: ReadonlyMap<number, Room>,
  left: number,
  width: number,
): TimeScale {
  const stops = ascending([from, focus, to, ...instants, ...rooms.keys()]).filter(
    (at) => from <= at && at <= to,
  );
  const quiet = Math.min(1, ((QUIET_SHARE / (1 - QUIET_SHARE)) * (to - focus)) / (focus - from));
  const gaps = stops.slice(1).map((at, i) => ({
    claim: (at - stops[i]) * (at <= focus ? quiet : 1),
    need: (rooms.get(stops[i])?.after ?? 0) + (rooms.get(at)?.before ?? 0) + LEAST_GAP,
  }));
  const squeeze = Math.min(1, width / sum(gaps.map(({ need }) => need)));
  const widthsAt = (rate: number): number[] =>
    gaps.map(({ claim, need }) => Math.max(claim * rate, need * squeeze));
  let [low, high] = [0, width / sum(gaps.map(({ claim }) => claim))];
  for (let i = 0; i < HALVINGS; i++) {
    const rate = (low + high) / 2;
    [low, high] = sum(widthsAt(rate)) > width ? [low, rate] : [rate, high];
  }
  const widths = widthsAt(low);
  const places = [left];
  for (const one of widths) places.push(places[places.length - 1] + one);
  const x = (instant: number): number => {
    const at = Math.min(Math.max(instant, from), to);
    const i = Math.max(0, stops.findIndex((stop) => stop >= at) - 1);
    return places[i] + (widths[i] * (at - stops[i])) / (stops[i + 1] - stops[i]);
  };
  return { x, squeeze, even: quiet === 1 && gaps.every(({ claim, need }) => claim * low >= need) };
}
