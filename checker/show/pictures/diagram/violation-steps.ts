/** A violation, instant by instant. */
import { nameOf } from '../../../../model/messages';
import { READ } from '../../../../model/system';
import type { System } from '../../../../model/system';
import type { Memory } from '../../../../model/world';
import type { Trace } from '../../../witness/replay/violation';
import { showProcesses, showTime, showValues } from '../../../witness/story/names';
import { storyOf } from '../../../witness/story/story';
import { counted } from '../../../base/words';
import { clip } from '../text';
import type { Axis, Frame, Steps } from './diagram';
import { groupBy } from './group';
import type { Lanes } from './lanes';
import { trimEvents, trimInstants } from './trim';
import { pairsIn } from './violation-standing';
import type { Stretch } from './violation-standing';
import type { Votes } from './violation-tally';

const CELL_LENGTH = 160;
const EVENT_LENGTH = 400;

/** Since the bad read began. */
export function showMoment({ bad, system }: Trace, at: number): string {
  const time = showTime(at - bad.read.began, system.resolution);
  return time === '0' ? time : time.replace(/^(-?)1$/, '$1').replace(/(?=\/)|(?<!\/.*)$/, 'δ');
}

function fieldsOf(system: System, memory: Memory): string[] {
  return pairsIn(system, memory).map((pairs, i) => {
    if (system.fields[i].type === 'choice') return clip(String(memory.values[i]), CELL_LENGTH);
    return pairs.length > 0 ? clip(showValues(pairs), CELL_LENGTH) : '';
  });
}

export function violationSteps(
  trace: Trace,
  stretches: readonly (readonly Stretch[])[],
  votes: readonly Votes[],
  { speakers }: Lanes,
  { from, read }: Axis,
): { steps: Steps; notes: string[] } {
  const { system, worlds, events, bad } = trace;
  const reader = nameOf(bad.read.reader);
  const story = groupBy(storyOf(trace), ({ time }) => time);
  const { stops, notes } = trimInstants([from, ...events.map(({ at }) => at).filter((at) => at >= from)]);
  const sendersWhen = ({ arrivals }: Votes, holds: (at: number) => boolean): number[] =>
    [...arrivals].filter(([, at]) => holds(at)).map(([sender]) => sender);

  const frames = stops.map((at): Frame => {
    const told = (story.get(showTime(at - read.from, system.resolution)) ?? []).map(({ text }) => text);
    const heard = votes.flatMap((one) => {
      const senders = sendersWhen(one, (arrived) => arrived === at);
      return senders.length > 0
        ? [`${reader} gets ${showValues(one.pairs)} from ${showProcesses(senders)}`]
        : [];
    });
    return {
      at,
      label: showMoment(trace, at),
      events: trimEvents([...heard, ...told]).map((text) => clip(text, EVENT_LENGTH)),
      tally: votes.map((one) => {
        const senders = sendersWhen(one, (arrived) => arrived <= at);
        const label = clip(showValues(one.pairs), CELL_LENGTH);
        return { label, votes: senders.length, senders: clip(showProcesses(senders), CELL_LENGTH) };
      }),
      states: speakers.map((server) => {
        const standing = stretches[server].find(({ to }) => at < to)?.standing ?? 'correct';
        const fields = fieldsOf(system, worlds[at].servers[server]);
        return [standing, ...(standing === 'host' ? fields.map(() => '?') : fields)];
      }),
    };
  });
  const tallyTitle = `The tally of ${reader}: a pair needs ${counted(system.rounds[READ].quorum, 'vote')}`;
  return { steps: { tallyTitle, columns: ['Is', ...system.fields.map(({ name }) => name)], frames }, notes };
}
