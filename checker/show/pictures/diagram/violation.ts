/** The diagram of a violation: one execution, and the tally of its bad read. */
import { isServer, nameOf } from '../../../../model/messages';
import type { Process } from '../../../../model/messages';
import { READ } from '../../../../model/system';
import type { Trace } from '../../../witness/replay/violation';
import { showValues } from '../../../witness/story/names';
import { badReadSpan } from '../../../witness/story/relevant';
import { counted, grouped, showLength } from '../../../base/words';
import { faultOf } from '../../text/violation';
import type { ViolationWitness } from '../../../witness/format/violation';
import { PICTURE_LIMITS } from '../limits';
import { clip } from '../text';
import type { Arrow, Axis, Diagram, Panel, Span, View } from './diagram';
import { ascending, groupBy } from './group';
import { lanesFor } from './lanes';
import type { Lanes } from './lanes';
import { marksOf } from './marks';
import { trimPanels } from './trim';
import { UNWRITTEN, arrowsOf } from './violation-arrows';
import { firstFailure, spansOf } from './violation-spans';
import { stretchesOf } from './violation-standing';
import { showMoment, violationSteps } from './violation-steps';
import { votesOf } from './violation-tally';
import type { Votes } from './violation-tally';

const NAME_LENGTH = 80;

const earliest = (ticks: readonly number[]): number => ticks.reduce((a, b) => Math.min(a, b), Infinity);

function axisOf(trace: Trace, spans: readonly Span[], important: readonly Arrow[]): Axis {
  const { resolution } = trace.system;
  const { began, ended } = badReadSpan(trace);
  const focus = Math.min(began, earliest(important.map(({ sent }) => sent)));
  const first = Math.min(focus, earliest(spans.map(({ from }) => from)));
  const from = Math.max(0, first - Math.ceil(resolution / 4), began - PICTURE_LIMITS.history * resolution);
  const extent = { from, to: ended + resolution / 4, read: { from: began, to: ended } };
  const marks = marksOf(extent, resolution, (at) => showMoment(trace, at));
  return { ...extent, focus: Math.max(from, focus), marks };
}

function lanesOf({ system, bad }: Trace, spans: readonly Span[], important: readonly Arrow[]): Lanes {
  const [spansOn, sentBy] = [groupBy(spans, ({ lane }) => lane), groupBy(important, ({ from }) => from)];
  const lookOf = (server: Process): string =>
    JSON.stringify([
      spansOn.get(server)?.map(({ kind, from, to }) => [kind, from, to]),
      sentBy.get(server)?.map(({ to, sent, arrives, kind, badge }) => [to, sent, arrives, kind, badge]),
    ]);
  const others = ascending(spansOn.keys()).filter((one) => !isServer(one) && one !== bad.read.reader);
  return lanesFor(system.n, lookOf, [...others, bad.read.reader]);
}

function panelOf(spans: readonly Span[], arrows: readonly Arrow[], { all, laneOf }: Lanes): Panel {
  return {
    title: '',
    spans: spans.flatMap((span) => {
      const lane = laneOf.get(span.lane);
      return lane !== undefined && all[lane].members[0] === span.lane ? [{ ...span, lane }] : [];
    }),
    arrows: arrows.flatMap((arrow) => {
      const [from, to] = [laneOf.get(arrow.from), laneOf.get(arrow.to)];
      return from !== undefined && to !== undefined ? [{ ...arrow, from, to }] : [];
    }),
  };
}

function viewOf(trace: Trace, votes: readonly Votes[], { speakers }: Lanes): View {
  const needed = counted(trace.system.rounds[READ].quorum, 'vote');
  const rows = votes.map(({ pairs, arrivals }) => ({
    label: showValues(pairs),
    total: counted(arrivals.size, 'vote'),
    cells: speakers.map((server) => {
      const at = arrivals.get(server);
      return at === undefined ? '' : showMoment(trace, at);
    }),
  }));
  return {
    title: `The tally of ${nameOf(trace.bad.read.reader)}: when each vote arrives. A pair needs ${needed}.`,
    rows: rows.length > 0 ? rows : [{ label: 'nothing', total: '0 votes', cells: speakers.map(() => '') }],
  };
}

export function violationDiagram({ protocol, n, f, dwell }: ViolationWitness, trace: Trace): Diagram {
  const [stretches, failure, arrows] = [stretchesOf(trace), firstFailure(trace), arrowsOf(trace)];
  const spans = [...spansOf(trace, stretches), ...(failure ? [failure] : [])];
  const important = arrows.filter(({ matters }) => matters);
  const [axis, lanes] = [axisOf(trace, spans, important), lanesOf(trace, spans, important)];
  const { panels, notes, pageNotes } = trimPanels([panelOf(spans, arrows, lanes)], axis);
  const allVotes = votesOf(trace);
  const votes = allVotes.slice(0, PICTURE_LIMITS.tallyRows);
  const stepping = violationSteps(trace, stretches, votes, lanes, axis);
  const settings = Object.entries(protocol.set).map(([key, value]) => `, ${key} = ${value}`);
  const noteIf = (applies: boolean, text: string): string[] => (applies ? [text] : []);
  return {
    title: `${clip(protocol.name, NAME_LENGTH)} has a bad read with n = ${counted(n, 'server')} and f = ${counted(f, 'mobile agent')}`,
    summary: `${trace.system.protocol.model.toUpperCase()}, Δ = ${showLength(dwell)}${clip(settings.join(''), 2 * NAME_LENGTH)}. ${faultOf(trace)}`,
    lanes: lanes.all,
    axis,
    panels,
    view: viewOf(trace, votes, lanes),
    steps: stepping.steps,
    notes: [
      `Of ${counted(arrows.length, 'message')}, ${grouped(important.length)} matter to the bad read.`,
      ...noteIf(
        important.some(({ badge }) => badge.includes(UNWRITTEN)),
        `A label gives the values that a message carries; the mark ${UNWRITTEN} stands for any that was never written.`,
      ),
      ...(failure ? [`The first round to fail is at ${nameOf(failure.lane)}: ${failure.label}.`] : []),
      ...lanes.notes,
      ...notes,
      ...noteIf(
        spans.some(({ from }) => from < axis.from),
        `Left out: all before ${showMoment(trace, axis.from)}.`,
      ),
      ...noteIf(
        allVotes.length > votes.length,
        `Left out of the tally: ${counted(allVotes.length - votes.length, 'row')}.`,
      ),
    ],
    pageNotes: [...pageNotes, ...stepping.notes],
  };
}
