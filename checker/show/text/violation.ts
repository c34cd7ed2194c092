/** Tells a violation: the fault, the steps, the tally by sender, and whether it rests on a tie. */
import { nameOf } from '../../../model/messages';
import { hasPair, showPair } from '../../../model/pairs';
import { tally } from '../../../model/rounds';
import { READ } from '../../../model/system';
import { tiesIn } from '../../witness/replay/ties';
import type { Trace } from '../../witness/replay/violation';
import { showProcesses, showTime, showValues } from '../../witness/story/names';
import { storyOf } from '../../witness/story/story';
import { wrap } from './text';
import { counted } from '../../base/words';

/** Where a member of the protocol is written, such as `my.ts:42`. */
export type Cite = (member: string) => string | undefined;

export function faultOf({ bad, system }: Trace): string {
  const reader = nameOf(bad.read.reader);
  const allowed = `It had to return ${bad.allowed.map(showPair).join(' or ')}.`;
  if (!bad.returned) {
    return `The read of ${reader} finds no value with ${counted(system.rounds[READ].quorum, 'vote')}. ${allowed}`;
  }
  const why = bad.judgement === 'stale value' ? 'was overwritten before the read began' : 'was never written';
  return `The read of ${reader} returns ${showPair(bad.returned)}, which ${why}. ${allowed}`;
}

function steps(trace: Trace, cite?: Cite): string {
  const story = storyOf(trace);
  const width = Math.max(...story.map(({ time }) => time.length));
  const lines = story.map(({ time, text, member }, i) => {
    const place = member && cite?.(member);
    const source = place ? ` [${member}, ${place}]` : member?.startsWith('on') ? ` [${member}]` : '';
    const lead = `  ${(time === story[i - 1]?.time ? '' : time).padStart(width)}  `;
    return wrap(text + source, lead, ' '.repeat(lead.length + 2));
  });
  return ['The execution, in δ since that read began', ...lines].join('\n');
}

function votes({ bad, system }: Trace): string {
  const { round, reader } = bad.read;
  const bySenders = new Map<string, ReturnType<typeof tally>>();
  for (const count of tally(round)) {
    const key = `${hasPair(bad.allowed, count.pair) ? count.pair.sn : count.pair.value} ${count.senders.join()}`;
    bySenders.set(key, [...(bySenders.get(key) ?? []), count]);
  }
  const rows = [...bySenders.values()].map((counts) => ({
    label: showValues(counts.map(({ pair }) => pair)),
    senders: counts[0].senders,
  }));
  const silent = [...round.votes.keys()].filter((server) => round.votes[server].length === 0);
  if (silent.length > 0) rows.push({ label: 'no vote', senders: silent });
  const width = Math.max(...rows.map(({ label }) => label.length));
  const lines = rows.map(({ label, senders }) =>
    wrap(showProcesses(senders), `  ${label.padEnd(width)}  ${String(senders.length).padStart(3)}  `),
  );
  return [
    `The tally of ${nameOf(reader)}, where a pair needs ${counted(system.rounds[READ].quorum, 'vote')}`,
    ...lines,
  ].join('\n');
}

function ties({ system, events, bad }: Trace): string {
  const [tie] = tiesIn(system, events);
  if (!tie) {
    return 'It rests on no tie: every delay is strictly between 0 and δ, and no two events that affect each other coincide.';
  }
  const time = showTime(tie.at - bad.read.began, system.resolution);
  return `It may rest on a tie, that is, on how the model orders the events of one instant: at ${time}, ${tie.what}.`;
}

export function tellViolation(trace: Trace, cite?: Cite): string {
  return [wrap(faultOf(trace)), steps(trace, cite), votes(trace), wrap(ties(trace))].join('\n\n');
}
