/** What `check` finds. Nothing here is printed; see `show/`. */
import type { System } from '../../../model/system';
import type { Duration } from '../../../model/time';
import type { LeastServers } from '../../search/twin/result';
import type { TwinWitness } from '../../witness/format/twin';
import type { GridFinding } from './grids';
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

export type Finding =
  | GridFinding
  | { readonly verdict: 'impossible'; readonly witness: TwinWitness; readonly bound: LeastServers };

export type CheckOutcome = Finding & {
  readonly request: Request;
  /** Left out if a limit was hit before the protocol had declared itself. */
  readonly system?: System;
  /** Of the request's protocol first. With a twin, also of the shipped ones that cure faster. */
  readonly curing: readonly Curing[];
};
