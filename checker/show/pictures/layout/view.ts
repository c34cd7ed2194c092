/** Draws what the reader got, as a table with a column for each lane of servers. */
import type { Diagram } from '../diagram/diagram';
import { isServerLane } from '../diagram/lanes';
import { fit, visible, widthOf } from '../text';
import { MARGIN, WIDTH, label, line } from './shapes';
import type { Block, Shape } from './shapes';

const SIZE = 11;
const ROW = 19;
const PADDING = 12;
const WIDEST = { label: 170, cell: 120 };

const widest = (texts: readonly string[], most: number): number =>
  Math.min(most, Math.max(...texts.map((text) => widthOf(visible(text), SIZE)))) + 8;

/** Columns that do not fit in one band go on in the next. */
export function viewBlock({ view: { title, rows }, lanes }: Diagram, top: number): Block {
  const names = lanes.filter(isServerLane).map((lane) => lane.label);
  const [left, right] = [MARGIN + PADDING, WIDTH - MARGIN - PADDING];
  const labelWidth = widest(
    rows.map((row) => row.label),
    WIDEST.label,
  );
  const totalWidth = Math.max(...rows.map(({ total }) => widthOf(total, SIZE))) * 1.15 + 14;
  const start = left + labelWidth + totalWidth;
  const cellWidth = widest([...names, ...rows.flatMap(({ cells }) => cells)], WIDEST.cell);
  const bands = Math.ceil(names.length / Math.floor((right - start) / cellWidth));
  const perBand = Math.ceil(names.length / bands);
  const pitch = (right - start) / perBand;

  const shapes: Shape[] = [label(WIDTH / 2, top + 17, title, 13, { anchor: 'middle', bold: true })];
  let y = top + 41;
  for (let first = 0; first < names.length; first += perBand) {
    const cells = (texts: readonly string[], color: 'ink' | 'muted'): Shape[] =>
      texts.slice(first, first + perBand).map((text, i) =>
        label(start + (i + 0.5) * pitch, y, fit(text, pitch, SIZE) || '·', SIZE, {
          anchor: 'middle',
          color,
        }),
      );
    shapes.push(...cells(names, 'muted'), line(left, y + ROW / 2, right, y + ROW / 2));
    for (const row of rows) {
      y += ROW;
      shapes.push(label(left, y + 1, fit(row.label, labelWidth, SIZE), SIZE), ...cells(row.cells, 'ink'));
      if (first === 0) shapes.push(label(start - 8, y + 1, row.total, SIZE, { anchor: 'end', bold: true }));
    }
    y += ROW + 6;
  }
  const bottom = y - ROW / 2;
  const frame = { x: MARGIN, y: top, width: WIDTH - 2 * MARGIN, height: bottom - top, radius: 6 };
  return { shapes: [{ shape: 'box', ...frame, pen: { color: 'muted', width: 1 } }, ...shapes], bottom };
}
