/** Where instants and lanes lie in a panel. */
import type { Axis, Diagram } from '../diagram/diagram';
import { isServerLane } from '../diagram/lanes';
import { widthOf } from '../text';
import { MARGIN, WIDTH } from './shapes';

export interface Grid {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** An instant outside the axis lies on its edge. */
  readonly x: (at: number) => number;
  readonly y: (lane: number) => number;
  /** Whether time before the axis's focus is drawn narrower than time after it. */
  readonly compressed: boolean;
}

export const LANE_LABEL_SIZE = 12;
const PANEL_GAP = 22;
/** Room for arrows to fan in between the last server and the first client. */
const CLIENT_GAP = 26;
/** The most of a panel's width that time without messages may take. */
const QUIET_SHARE = 0.36;

function scaleOf({ from, focus, to }: Axis, left: number, width: number): Pick<Grid, 'x' | 'compressed'> {
  const share = (focus - from) / (to - from);
  const quiet = width * Math.min(share, QUIET_SHARE);
  const x = (instant: number): number => {
    const at = Math.min(Math.max(instant, from), to);
    if (at < focus) return left + (quiet * (at - from)) / (focus - from);
    return left + quiet + ((width - quiet) * (at - focus)) / (to - focus);
  };
  return { x, compressed: share > QUIET_SHARE };
}

/** One for each panel, side by side. */
export function gridsOf({ lanes, axis, panels }: Diagram, top: number): Grid[] {
  const servers = lanes.filter(isServerLane).length;
  const pitch = servers <= 8 ? 30 : servers <= 16 ? 25 : 20;
  const y = (lane: number): number => top + (lane + 0.6) * pitch + (lane < servers ? 0 : CLIENT_GAP);
  const gutter = Math.max(...lanes.map(({ label }) => widthOf(label, LANE_LABEL_SIZE))) + 12;
  const room = (WIDTH - 2 * MARGIN + PANEL_GAP) / panels.length;
  return panels.map((_, i) => {
    const [left, width] = [MARGIN + i * room + gutter, room - gutter - PANEL_GAP];
    const bottom = y(lanes.length - 1) + 16;
    return { left, right: left + width, top, bottom, y, ...scaleOf(axis, left, width) };
  });
}
