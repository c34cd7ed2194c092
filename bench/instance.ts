/** One question about `cam`, as all three tools are asked it. */
import { duration, toTicks } from '../model/time';

export interface Switches {
  readonly reply?: number;
  readonly echo?: number;
  readonly slots?: number;
  readonly tagReads?: boolean;
  readonly pushOnRecovery?: boolean;
  readonly tagMaintenance?: boolean;
  readonly safeQuorums?: boolean;
}

export interface Instance {
  readonly n: number;
  readonly f: number;
  /** In δ, such as `'3/2'`. */
  readonly dwell: string;
  readonly resolution: number;
  /** The most writes in one execution of a peer's model. mbcheck has no such bound. */
  readonly writes: number;
  readonly set: Switches;
}

export function cam(
  n: number,
  f: number,
  dwell: string,
  resolution: number,
  set: Switches = {},
  writes = 1,
): Instance {
  return { n, f, dwell, resolution, writes, set };
}

/** The flags of `mbcheck check` that ask this question. */
export function flagsOf({ n, f, dwell, resolution, set }: Instance): string[] {
  const settings = Object.entries(set).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
  return [...`--n ${n} --f ${f} --dwell ${dwell} --resolution ${resolution}`.split(' '), ...settings];
}

export type Constants = Readonly<Record<string, number> & { ROUNDS: number; WRITES: number }>;

/** The Promela model keeps a set of rounds, or of values, in a byte. */
const MASK_BITS = 8;

/** The constants of the peers' models. The thresholds are worked out here, and not taken from the protocol under test. */
export function constantsOf({ n, f, dwell, resolution, writes, set }: Instance, reduce: boolean): Constants {
  const stay = toTicks(duration(dwell), resolution);
  const liars = (Math.ceil((2 * resolution) / stay) + 1) * f;
  const departures = (Math.floor((2 * resolution) / stay) + 1) * f;
  const {
    slots = 3,
    tagReads = true,
    pushOnRecovery = true,
    tagMaintenance = true,
    safeQuorums = true,
  } = set;
  const rounds = Math.max(1, Math.min(n, departures));
  if (rounds > MASK_BITS || writes + 2 > MASK_BITS) {
    throw new RangeError(`The peers' models hold at most ${MASK_BITS} rounds and ${MASK_BITS - 2} writes.`);
  }
  if (!tagMaintenance && writes >= slots) {
    throw new RangeError(
      "With untagged maintenance the peers' models are exact only for fewer writes than slots.",
    );
  }
  return {
    N: n,
    F: f,
    DELTA: resolution,
    DWELL: stay,
    REPLY: set.reply ?? liars + 1,
    ECHO: set.echo ?? (safeQuorums ? liars + 1 : Math.max(liars, 1)),
    SLOTS: slots,
    WRITES: writes,
    ROUNDS: rounds,
    TAG_READS: Number(tagReads),
    PUSH_ON_RECOVERY: Number(pushOnRecovery),
    TAG_MAINTENANCE: Number(tagMaintenance),
    REDUCE: Number(reduce),
  };
}
