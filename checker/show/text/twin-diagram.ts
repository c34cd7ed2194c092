import type { TwinReply, TwinStay, TwinWitness } from '../../witness/format/twin';
import {
  type TwinStanding,
  type TwinClock,
  byServer,
  clockOf,
  serverName,
  showInstant,
  standingAt,
  viewOf,
} from '../../witness/format/twin-timeline';
import { wrap } from './text';
import { counted } from '../../base/words';

const LANE_WIDTH = 21;
const MAX_ROWS = 30;
const GAP = '  ';
const GLYPHS: Readonly<Record<TwinStanding, string>> = { host: '#', cured: '~', correct: '.' };

/** The instant that each column of a lane shows, and what the axis says above it. */
interface Axis {
  readonly columns: readonly number[];
  readonly labels: string;
  /** Ticks that a column covers. */
  readonly step: number;
}

interface Row {
  readonly first: number;
  last: number;
  readonly lanes: string;
  readonly view: string;
}

/** Both executions side by side, with the one view. Neighbouring servers that look alike share a row. */
export function drawTwin(witness: TwinWitness): string {
  const clock = clockOf(witness.setting);
  const axis = axisOf(witness, clock);
  const rows = rowsOf(witness, clock, axis);
  const shown = rows.slice(0, MAX_ROWS);
  const nameWidth = Math.max(...shown.map((row) => nameOf(row).length));
  const lead = (name: string, lanes: string): string => name.padEnd(nameWidth) + GAP + lanes + GAP;
  const hidden = witness.n - 1 - shown[shown.length - 1].last;
  return [
    lead('', sideBySide(['register holds 0', 'register holds 1'])) + 'the reader gets',
    lead('', sideBySide([axis.labels, axis.labels])) + 'in both',
    ...shown.map((row) => wrap(row.view, lead(nameOf(row), row.lanes)).replaceAll('_', ' ')),
    ...(hidden > 0 ? [`and ${counted(hidden, 'more server')}, all in the witness file`] : []),
    '',
    `${GLYPHS.host} host of an agent   ${GLYPHS.cured} cured: left, not yet recovered   ${GLYPHS.correct} correct`,
    ...(axis.step > 1
      ? [`Each column shows the worst state within ${showInstant(witness.setting, axis.step)}.`]
      : []),
  ].join('\n');
}

function sideBySide(lanes: readonly string[]): string {
  return lanes.map((lane) => lane.padEnd(LANE_WIDTH)).join(GAP);
}

function nameOf({ first, last }: Row): string {
  return first === last ? serverName(first) : `${serverName(first)}-${serverName(last)}`;
}

function rowsOf(witness: TwinWitness, clock: TwinClock, axis: Axis): Row[] {
  const stays = witness.executions.map(({ agents }) => byServer(agents.flat(), witness.n));
  const rows: Row[] = [];
  byServer(viewOf(witness.executions[0], clock), witness.n).forEach((replies, server) => {
    const lanes = sideBySide(stays.map((side) => laneOf(side[server], clock, axis)));
    const view = showView(witness, replies);
    const previous = rows.at(-1);
    if (previous?.lanes === lanes && previous.view === view) previous.last = server;
    else rows.push({ first: server, last: server, lanes, view });
  });
  return rows;
}

/** An underscore stands for a space at which the line must not break. */
function showView({ setting }: TwinWitness, replies: readonly TwinReply[]): string {
  const show = ({ value, arrives }: TwinReply): string =>
    'resolution' in setting ? `${value}_at_${showInstant(setting, arrives)}` : `${value}`;
  return replies.map(show).join(', ') || 'nothing';
}

function laneOf(stays: readonly TwinStay[], clock: TwinClock, { columns, step }: Axis): string {
  const worst = (time: number): TwinStanding =>
    stays.some(({ arrive }) => arrive > time && arrive < time + step)
      ? 'host'
      : standingAt(stays, time, clock);
  return columns.map((time) => GLYPHS[worst(time)]).join('');
}

/** Shows as much of the γ before the read as fits. */
function axisOf({ setting }: TwinWitness, clock: TwinClock): Axis {
  if (!('resolution' in setting)) {
    const columns = [-1, 0].flatMap((round) => new Array<number>(7).fill(round));
    return { columns, labels: 'before read', step: 1 };
  }
  const step = Math.ceil((clock.read + 1) / LANE_WIDTH);
  const during = Math.floor(clock.read / step) + 1;
  const before = Math.min(Math.ceil(clock.cure / step), LANE_WIDTH - during);
  const repeat = Math.floor(LANE_WIDTH / (before + during));
  const columns = Array.from(
    { length: (before + during) * repeat },
    (_, column) => (Math.floor(column / repeat) - before) * step,
  );
  const cells = new Array<string>(LANE_WIDTH + 2).fill(' ');
  for (const time of [0, clock.read, columns[0], clock.resolution]) {
    const label = showInstant(setting, time);
    const column = Math.min((Math.floor(time / step) + before) * repeat, LANE_WIDTH - label.length);
    const free = cells.slice(column, column + label.length + 2).every((cell) => cell === ' ');
    if (free) cells.splice(column + 1, label.length, ...label);
  }
  return { columns, labels: cells.slice(1, -1).join(''), step };
}
