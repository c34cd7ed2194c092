import type { Limit } from '../../base/budget';
import type { TwinWitness } from '../../witness/format/twin';

/** Why there is no twin. */
export type Refutation =
  /** In all of one agent's schedules, made of so many stays, it never covers more than `perAgent` servers. */
  | { readonly method: 'counting'; readonly perAgent: number; readonly stays: number }
  /** Of the schedules that counting leaves, no pair makes a twin on the setting's grid. */
  | { readonly method: 'search'; readonly schedules: number; readonly pairs: number };

/** Why a question is open: composed twins stop short of the count, or the search hit a limit. */
export type OpenCause = 'gap' | 'steps' | Limit;

export type TwinResult =
  | { readonly kind: 'twin'; readonly witness: TwinWitness }
  | { readonly kind: 'none'; readonly refutation: Refutation }
  | { readonly kind: 'unknown'; readonly cause: OpenCause };

export type LeastServers =
  | {
      readonly kind: 'exact';
      /** The least n with no twin. */
      readonly minServers: number;
      readonly refutation: Refutation;
      /** On `minServers - 1` servers, unless that is none. */
      readonly twin: TwinWitness | undefined;
    }
  | {
      readonly kind: 'range';
      readonly atLeast: number;
      /** Undefined if not even the count was finished. */
      readonly atMost: number | undefined;
      readonly cause: OpenCause;
      /** On `atLeast - 1` servers, unless that is none. */
      readonly twin: TwinWitness | undefined;
    };

/** There is a twin below `atLeast`, and none from `atMost` on. In an exact result the two are equal. */
export function rangeOf(result: LeastServers): { atLeast: number; atMost: number | undefined } {
  return result.kind === 'exact'
    ? { atLeast: result.minServers, atMost: result.minServers }
    : { atLeast: result.atLeast, atMost: result.atMost };
}
