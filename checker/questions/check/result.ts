/** What `check --json` prints and the library returns. Later releases only add to it. */
import type { Param } from '../../../model/protocol';
import type { Method } from '../../search/explore/explore';
import { tiesIn } from '../../witness/replay/ties';
import { explainDoubt } from './doubt';
import { rangeOf } from '../../search/twin/result';
import type { TwinWitness } from '../../witness/format/twin';
import type { ViolationWitness } from '../../witness/format/violation';
import type { Doubt } from './doubt';
import type { Explored } from './grids';
import type { CheckOutcome, Verdict } from './outcome';

/** Lengths of time are fractions of δ, such as `"3/2"`. */
export interface CheckResult {
  readonly format: 1;
  readonly verdict: Verdict;
  /** What gave the verdict. `null` if a limit was hit first. */
  readonly method: Method | 'twin' | null;
  readonly config: {
    readonly n: number;
    readonly f: number;
    readonly model: 'cam' | 'cum';
    readonly dwell: string;
    readonly resolution: number | null;
    /** `null` for a twin, which speaks of every protocol of its class. */
    readonly protocol: string | null;
    readonly params: Readonly<Record<string, number | boolean | string>>;
    readonly set: Readonly<Record<string, string>>;
  };
  /** All 0 for a twin. `depth` is in ticks. */
  readonly stats: {
    readonly states: number;
    readonly transitions: number;
    readonly depth: number;
    readonly reads: number;
    readonly readsBesideWrite: number;
    readonly maintenanceRan: boolean;
  };
  /** The protocol's measured curing time, or the one that a twin assumes. `null` if there is none. */
  readonly cure: string | null;
  /** Twins show that any protocol with that curing time needs this many servers. */
  readonly lowerBound: number | null;
  /** With `impossible` and `violated`. */
  readonly witness?: TwinWitness | ViolationWitness;
  /** With `violated`: whether the witness has simultaneous events whose order may matter. */
  readonly restsOnTie?: boolean;
  /** With `inconclusive`. */
  readonly cause?: Doubt['cause'];
  readonly reason?: string;
}

export const plainParam = (param: Param): number | boolean | string =>
  typeof param === 'object' ? param.toFraction() : param;

function particulars(outcome: CheckOutcome): Partial<CheckResult> {
  switch (outcome.verdict) {
    case 'valid':
      return {};
    case 'impossible':
      return { method: 'twin', witness: outcome.witness };
    case 'violated':
      return {
        restsOnTie: tiesIn(outcome.trace.system, outcome.trace.events).length > 0,
        witness: outcome.witness,
      };
    case 'inconclusive':
      return { cause: outcome.doubt.cause, reason: explainDoubt(outcome.doubt, outcome.system).join(' ') };
  }
}

export function exploredIn(outcome: CheckOutcome): Explored | undefined {
  if (outcome.verdict === 'impossible') return undefined;
  return outcome.verdict === 'valid' ? outcome.grids[0] : outcome.explored;
}

export function resultOf(outcome: CheckOutcome): CheckResult {
  const { verdict, request, system, curing } = outcome;
  const { n, f, dwell, subject } = request;
  const explored = outcome.verdict === 'impossible' ? undefined : outcome;
  const coverage = exploredIn(outcome)?.coverage;
  const cut =
    outcome.verdict === 'inconclusive' && 'progress' in outcome.doubt ? outcome.doubt.progress : undefined;
  const params = Object.entries((explored && system?.params) ?? {}).map(([key, value]) => [
    key,
    plainParam(value),
  ]);
  const twin = outcome.verdict === 'impossible' ? outcome : undefined;
  const twinBound = twin && rangeOf(twin.bound).atLeast;
  const twinCure = twin && 'cure' in twin.witness.setting ? twin.witness.setting.cure : undefined;
  return {
    format: 1,
    verdict,
    method: exploredIn(outcome)?.method ?? null,
    config: {
      n,
      f,
      model: subject.protocol.model,
      dwell: dwell.toFraction(),
      resolution: system?.resolution ?? null,
      protocol: explored ? subject.name : null,
      params: Object.fromEntries(params),
      set: subject.set,
    },
    stats: {
      states: (coverage ?? cut)?.states ?? 0,
      transitions: coverage?.transitions ?? 0,
      depth: (coverage ?? cut)?.depth ?? 0,
      reads: coverage?.reads ?? 0,
      readsBesideWrite: coverage?.readsBesideWrite ?? 0,
      maintenanceRan: coverage?.maintenanceRan ?? false,
    },
    cure: twinCure ?? curing[0]?.cure?.toFraction() ?? null,
    lowerBound: twinBound ?? curing[0]?.atLeast ?? null,
    ...particulars(outcome),
  };
}
