/** Draws one execution. */
import type { Axis, Diagram, Panel, Span } from '../diagram/diagram';
import { fit, widthOf } from '../text';
import { arrowsThatMatter, badgesOf, otherArrows } from './arrows';
import { LANE_LABEL_SIZE } from './grid';
import type { Grid } from './grid';
import { label, line } from './shapes';
import type { Shape } from './shapes';
import { bar } from './symbols';

const TEXT_SIZE = 11;
/** What a panel takes above and below its grid. */
export const PANEL_HEAD = 22;
export const PANEL_FOOT = 22;

function axisShapes({ marks, read }: Axis, { x, top, bottom }: Grid): Shape[] {
  const shown: Axis['marks'][number][] = [];
  for (const mark of marks) {
    const isClear = shown.every(
      (other) => Math.abs(x(other.at) - x(mark.at)) > widthOf(other.label + mark.label, TEXT_SIZE) / 2 + 6,
    );
    if (isClear) shown.push(mark);
  }
  const width = x(read.to) - x(read.from);
  return [
    { shape: 'box', x: x(read.from), y: top, width, height: bottom - top, fill: 'shade' },
    ...shown.flatMap(({ at, label: text }) => [
      line(x(at), top, x(at), bottom + 3, { color: 'rule', width: 0.6 }),
      label(x(at), bottom + 12, text, TEXT_SIZE, { anchor: 'middle', color: 'muted' }),
    ]),
  ];
}

function spanShapes({ kind, lane, from, to, label: text }: Span, grid: Grid): Shape[] {
  const [left, right, y] = [grid.x(from), grid.x(to), grid.y(lane)];
  const shapes = bar(kind, left, right, y);
  if (kind !== 'operation' || text === undefined) return shapes;
  const fitted = fit(text, right - left - 4, TEXT_SIZE);
  return [...shapes, label((left + right) / 2, y, fitted, TEXT_SIZE, { anchor: 'middle' })];
}

/** `stepping` adds what only a page needs: the other messages, and a veil over the future. */
export function panelShapes({ lanes, axis }: Diagram, panel: Panel, grid: Grid, stepping: boolean): Shape[] {
  const { left, right, top, bottom } = grid;
  const veil: Shape = {
    shape: 'group',
    data: { part: 'veil', right },
    shapes: [{ shape: 'box', x: right, y: top, width: 0, height: bottom - top, fill: 'paper' }],
  };
  const cursor: Shape = {
    shape: 'group',
    data: { part: 'cursor' },
    shapes: [line(0, top - 3, 0, bottom + 3, { color: 'ink', width: 1.5 })],
  };
  const heading = label((left + right) / 2, top - 13, panel.title, 13, { anchor: 'middle', bold: true });
  return [
    ...(panel.title === '' ? [] : [heading]),
    ...axisShapes(axis, grid),
    ...lanes.flatMap((lane, i) => [
      label(left - 8, grid.y(i), lane.label, LANE_LABEL_SIZE, { anchor: 'end' }),
      line(left, grid.y(i), right, grid.y(i)),
    ]),
    ...(stepping ? [otherArrows(panel.arrows, grid, lanes)] : []),
    ...panel.spans.filter(({ kind }) => kind !== 'round').flatMap((span) => spanShapes(span, grid)),
    ...panel.spans.filter(({ kind }) => kind === 'round').flatMap((span) => spanShapes(span, grid)),
    ...(stepping ? [cursor] : []),
    ...arrowsThatMatter(panel.arrows, grid, lanes),
    ...(stepping ? [veil] : []),
    ...badgesOf(panel.arrows, grid, lanes),
  ];
}
