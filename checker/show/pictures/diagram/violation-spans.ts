/** The stretches of a violation that are drawn as bars. Their `lane` is a process, not yet a lane. */
import { WRITER } from '../../../../model/messages';
import type { Process } from '../../../../model/messages';
import { showPair } from '../../../../model/pairs';
import type { Trace } from '../../../witness/replay/violation';
import { failedRounds } from '../../../witness/story/relevant';
import { counted } from '../../../base/words';
import type { Span } from './diagram';
import type { Stretch } from './violation-standing';

function operationsOf({ events }: Trace): Span[] {
  const spans: Span[] = [];
  const open = new Map<Process, Span>();
  const end = (client: Process, to: number, outcome = ''): void => {
    const span = open.get(client);
    if (span) spans.push({ ...span, to, label: span.label + outcome });
    open.delete(client);
  };
  const begin = (lane: Process, from: number, label: string): void =>
    void open.set(lane, { lane, kind: 'operation', from, to: Infinity, label });
  for (const event of events) {
    if (event.type === 'writeBegan') begin(WRITER, event.at, `write ${event.pair.value}`);
    if (event.type === 'readBegan') begin(event.read.reader, event.at, 'read');
    if (event.type === 'writeEnded') end(WRITER, event.at);
    if (event.type === 'crashed') end(event.client, event.at, ': crashes');
    if (event.type === 'readEnded')
      end(
        event.read.reader,
        event.at,
        event.returned ? `: returns ${showPair(event.returned)}` : ': no value',
      );
  }
  return [...spans, ...open.values()];
}

/** The round whose votes are among the messages that matter. */
export function firstFailure(trace: Trace): Span | undefined {
  const [failed] = failedRounds(trace);
  if (!failed) return undefined;
  const { name, quorum } = trace.system.rounds[failed.round.kind];
  const what = failed.failure === 'forged' ? 'a pair that was never written' : "the register's value";
  const label = `its ${name} round ends with ${counted(failed.votes, 'vote')} for ${what}, where the threshold is ${quorum}`;
  return { lane: failed.asker, kind: 'round', from: failed.began, to: failed.ended, label };
}

export function spansOf(trace: Trace, stretches: readonly (readonly Stretch[])[]): Span[] {
  const standings = stretches.flatMap((list, lane) =>
    list.flatMap(({ standing: kind, from, to }): Span[] =>
      kind === 'correct' ? [] : [{ lane, kind, from, to }],
    ),
  );
  return [...standings, ...operationsOf(trace)];
}
