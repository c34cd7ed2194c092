/** What `check` finds. Nothing here is printed; see `show/`. */
import type { System } from '../../../model/system';
import type { Duration } from '../../../model/time';
import type { Limit, Progress } from '../../base/budget';
import type { Alarm } from '../../search/explore/alarm';
import type { Coverage, Method } from '../../search/explore/explore';
import type { Violation } from '../../search/realize/violation';
import type { LeastServers } from '../../search/twin/result';
import type { TwinWitness } from '../../witness/format/twin';
import type { Request } from './request';

export const VERDICTS = ['valid', 'impossible', 'violated', 'inconclusive'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** A protocol's measured curing time, and what any protocol that cures so slowly needs. */
export interface Curing {
  readonly protocol: string;
  /** Left out if a server need never recover. */
  readonly cure?: Duration;
  /** The least n with no twin at that γ, as far as twins show. */
  readonly atLeast?: number;
}

export interface Explored {
  readonly method: Method;
  readonly coverage: Coverage;
}

export type Doubt =
  /** `handler` is one that was still running. */
  | { readonly cause: Limit; readonly progress: Progress; readonly alarm?: Alarm; readonly handler?: string }
  | { readonly cause: 'alarm' | 'size'; readonly alarm: Alarm }
  | { readonly cause: 'vacuous'; readonly missing: string };

export type Finding =
  | ({ readonly verdict: 'valid' } & Explored)
  | ({ readonly verdict: 'violated' } & Explored & Violation)
  | ({ readonly verdict: 'inconclusive'; readonly doubt: Doubt } & Partial<Explored>)
  | { readonly verdict: 'impossible'; readonly witness: TwinWitness; readonly bound: LeastServers };

export type CheckOutcome = Finding & {
  readonly request: Request;
  /** Left out if a limit was hit before the protocol had declared itself. */
  readonly system?: System;
  /** Of the request's protocol first. With a twin, also of the shipped ones that cure faster. */
  readonly curing: readonly Curing[];
};
