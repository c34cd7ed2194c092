/** Where a twin's instants lie in a picture. A round has no length in a witness, so here it is given one. */
import type { TwinReply, TwinWitness } from '../../../witness/format/twin';
import { clockOf, showInstant } from '../../../witness/format/twin-timeline';
import type { Arrow, Axis } from './diagram';
import { ascending } from './group';
import { marksOf } from './marks';

type Trip = Pick<Arrow, 'sent' | 'arrives'>;

export interface TwinTime {
  readonly axis: Axis;
  /** From the witness's time to the picture's, and back. */
  readonly place: (instant: number) => number;
  readonly instantAt: (at: number) => number;
  readonly request: (arrives: number) => Trip;
  readonly reply: (reply: TwinReply) => Trip;
  readonly show: (at: number) => string;
}

/** In a round, agents move at 0, requests fly from 1 to 3 and replies from 4 to 7. */
const ROUND = 8;

const ROUND_BASED: TwinTime = {
  axis: {
    from: -ROUND,
    to: ROUND,
    focus: 0,
    read: { from: 0, to: ROUND },
    marks: [
      { at: 0, label: 'round 0' },
      { at: -ROUND, label: 'round -1' },
    ],
  },
  place: (round) => round * ROUND,
  instantAt: (at) => Math.min(0, Math.floor(at / ROUND)),
  request: () => ({ sent: 1, arrives: 3 }),
  reply: ({ sent }) => ({ sent: sent * ROUND + 4, arrives: sent * ROUND + 7 }),
  show: (at) => (at < 0 ? 'round -1' : at === ROUND ? 'end of round 0' : 'round 0'),
};

export function twinTime({ setting, executions }: TwinWitness): TwinTime {
  if (!('resolution' in setting)) return ROUND_BASED;
  const { resolution, cure, read } = clockOf(setting);
  const show = (at: number): string => showInstant(setting, at);
  const latest = executions
    .flatMap(({ replies }) => replies)
    .reduce((last, { arrives }) => Math.max(last, arrives), read + resolution / 2);
  // An agent that left more than γ before the read has no bearing on it.
  const extent = {
    from: -cure - resolution / 2,
    to: Math.min(latest, read + resolution),
    read: { from: 0, to: read },
  };
  const arrivals = ascending(executions[0].replies.map(({ arrives }) => arrives)).filter(
    (at) => at < read && at % resolution !== 0,
  );
  const marks = [...marksOf(extent, resolution, show), ...arrivals.map((at) => ({ at, label: show(at) }))];
  return {
    axis: { ...extent, focus: 0, marks },
    place: (instant) => instant,
    instantAt: (at) => at,
    request: (arrives) => ({ sent: 0, arrives }),
    reply: ({ sent, arrives }) => ({ sent, arrives }),
    show,
  };
}
