/** The six faults of the printed protocols, each as an adversary at Δ = δ and at Δ = 2δ. Times are in δ. */
import type { Judgement } from '../model/register';

export interface Adversary {
  /** Each host's arrival. It stays Δ, and the last one for ever. The hosts are s1, s2 and so on. */
  readonly arrivals: readonly number[];
  /** The kind of round in which hosts vote for junk. */
  readonly liesTo?: 'read' | 'maintenance';
  /** How many junk pairs hosts leave in W. They always leave the other sets empty and the timers full. */
  readonly junkInW?: number;
  readonly read: number;
  readonly write?: number;
  /** A time at which the servers begin maintenance: all of them, or the first half and the second. */
  readonly rounds?: readonly number[];
  /** The WRITE reaches the first half of the servers as late as it can, and the others at once. */
  readonly splitsWrite?: boolean;
  /** Requests of this kind arrive at once, unless a host can swallow them. All else is as slow as can be. */
  readonly quickRequests?: 'read' | 'maintenance';
  /** Whether requests are timed to reach hosts. */
  readonly swallows?: boolean;
}

export interface Showing {
  readonly dwell: number;
  readonly n: number;
  /** What is set on the printed protocol, where the paper gives two values. */
  readonly set?: Readonly<Record<string, string>>;
  readonly adversary: Adversary;
  readonly fault: Exclude<Judgement, 'regular'>;
}

export interface Fault {
  readonly number: number;
  readonly slug: string;
  readonly title: string;
  readonly protocol: 'cam-paper' | 'cum-paper';
  /** The switch that removes it. */
  readonly repair: string;
  readonly showings: readonly Showing[];
}

const every = (step: number, from: number, to: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);

const STARVE = { rounds: [0], quickRequests: 'maintenance', swallows: true, read: 2.25 } as const;
const POISON = {
  rounds: [0],
  quickRequests: 'maintenance',
  liesTo: 'maintenance',
  junkInW: 1,
  read: 2.25,
} as const;
const HIDE = {
  rounds: [0.25],
  quickRequests: 'read',
  swallows: true,
  junkInW: 3,
  write: -1.125,
  read: 0,
} as const;
const SPLIT = {
  rounds: [0.125, 0.5],
  quickRequests: 'maintenance',
  splitsWrite: true,
  write: 0,
  read: 6.25,
} as const;
const UNANSWERED = { quickRequests: 'read', swallows: true, read: 0 } as const;

export const FAULTS: readonly Fault[] = [
  {
    number: 1,
    slug: 'untagged-reply',
    title: 'A reply does not name its read',
    protocol: 'cam-paper',
    repair: 'tagReads',
    showings: [
      {
        dwell: 1,
        n: 7,
        fault: 'forged value',
        adversary: { arrivals: every(1, -1.5, 1.5), liesTo: 'read', read: 0 },
      },
      {
        dwell: 2,
        n: 5,
        fault: 'forged value',
        adversary: { arrivals: every(2, -2.5, 1.5), liesTo: 'read', read: 0 },
      },
    ],
  },
  {
    number: 2,
    slug: 'unanswered-read',
    title: 'A server that gets READ while curing never answers it',
    protocol: 'cam-paper',
    repair: 'pushOnRecovery',
    showings: [
      { dwell: 1, n: 7, fault: 'no value', adversary: { ...UNANSWERED, arrivals: every(1, -2.5, 0.5) } },
      { dwell: 2, n: 5, fault: 'no value', adversary: { ...UNANSWERED, arrivals: every(2, -3.5, 0.5) } },
    ],
  },
  {
    number: 3,
    slug: 'echo-within-reach',
    title: 'The liars can reach #echo',
    protocol: 'cum-paper',
    repair: 'safeQuorums',
    showings: [
      { dwell: 1, n: 13, fault: 'forged value', adversary: { ...POISON, arrivals: every(1, -4.5, 1.5) } },
      {
        dwell: 2,
        n: 8,
        set: { echo: '4' },
        fault: 'forged value',
        adversary: { ...POISON, arrivals: every(2, -5.5, 0.5) },
      },
    ],
  },
  {
    number: 4,
    slug: 'no-echo-after-recovery',
    title: 'With a safe #echo, too few true echoes arrive',
    protocol: 'cum-paper',
    repair: 'pushOnRecovery',
    showings: [
      {
        dwell: 1,
        n: 13,
        set: { echo: '8' },
        fault: 'no value',
        adversary: { ...STARVE, arrivals: every(1, -4.5, 0.5) },
      },
      { dwell: 2, n: 8, fault: 'no value', adversary: { ...STARVE, arrivals: every(2, -5.5, 0.5) } },
    ],
  },
  {
    number: 5,
    slug: 'cut-hides-write',
    title: 'conCut lets junk hide a fresh write',
    protocol: 'cum-paper',
    repair: 'answerAll',
    showings: [
      { dwell: 1, n: 13, fault: 'stale value', adversary: { ...HIDE, arrivals: every(1, -4.5, 0.5) } },
      { dwell: 2, n: 8, fault: 'stale value', adversary: { ...HIDE, arrivals: every(2, -5.5, 0.5) } },
    ],
  },
  {
    number: 6,
    slug: 'echo-without-nonce',
    title: 'The ECHO sent on WRITE has no nonce',
    protocol: 'cum-paper',
    repair: 'pushOnWrite',
    showings: [
      { dwell: 1, n: 13, fault: 'stale value', adversary: { ...SPLIT, arrivals: [-0.5] } },
      { dwell: 2, n: 8, fault: 'stale value', adversary: { ...SPLIT, arrivals: [] } },
    ],
  },
];

/** In proofs/witnesses/. */
export const witnessName = ({ number, slug }: Fault, { dwell }: Showing): string =>
  `${number}-${slug}-dwell-${dwell}.json`;
