/** What theorem do a protocol's handlers give? */
import type { Moves } from '../../../model/protocol';
import type { System } from '../../../model/system';
import { duration } from '../../../model/time';
import type { Duration, DurationLike } from '../../../model/time';
import { OutOfBudget } from '../../base/budget';
import type { Budget } from '../../base/budget';
import { parseDuration } from '../../base/input/numbers';
import type { Overrides } from '../../base/input/overrides';
import { systemOf } from '../../protocol/subject';
import type { Subject } from '../../protocol/subject';
import { covers, findContract } from '../../search/contract/contract';
import type { Contract, Failure } from '../../search/contract/contract';
import { serversPerAgent } from '../../search/contract/counting';
import type { Doubt } from '../check/doubt';
import { parseF, parseMoves } from '../check/request';
import { curingOf, twinServers } from '../curing';
import type { Curing } from '../curing';
import { demandsOf } from '../demands';
import type { Demand } from '../demands';
import { dependenceOf, withWatchedParams } from './dependence';
import type { Dependence } from './dependence';

export interface DeriveRequest {
  readonly subject: Subject;
  readonly f: number;
  readonly dwell: Duration;
  readonly moves?: Moves;
}

export interface RawDeriveRequest {
  readonly f?: string | number;
  readonly dwell?: DurationLike;
  readonly moves?: string;
  readonly set?: Overrides;
}

/** `chosen` is called last, since loading a file takes a while. */
export function deriveRequestOf(raw: RawDeriveRequest, chosen: (set: Overrides) => Subject): DeriveRequest {
  const scale = {
    f: parseF(raw.f),
    dwell: parseDuration('--dwell', raw.dwell ?? 1),
    moves: parseMoves(raw.moves),
  };
  return { ...scale, subject: chosen(raw.set ?? {}) };
}

/** The least n is `servers`·f+1, and twins ask for `twins`·f+1. */
export interface Row {
  readonly dwell: Duration;
  readonly servers: number;
  readonly twins: number | undefined;
}

export interface Theorem {
  readonly status: 'derived';
  /** At the least n. */
  readonly system: System;
  readonly contract: Contract;
  readonly zones: number;
  readonly demands: readonly Demand[];
  readonly dependence: Dependence;
  /** `every f`: the contract relies on common instants this Δ apart. `this setting`: this n, f and Δ only. */
  readonly scope: 'every f and dwell' | 'every f' | 'this setting';
  /** The least n that the contract covers with the quorums as declared, if there is one. */
  readonly declaredFrom: number | undefined;
  readonly curing: Curing | undefined;
  /** The request's Δ is among them. */
  readonly rows: readonly Row[];
}

export type DeriveOutcome = { readonly request: DeriveRequest } & (
  | Theorem
  | { readonly status: 'no contract'; readonly system: System; readonly failure: Failure }
  | { readonly status: 'inconclusive'; readonly system?: System; readonly doubt: Doubt }
);

/** For each agent, where the search begins. It matters only if the protocol's lengths or handlers depend on n. */
const TYPICAL_SERVERS = 13;
const MOST_TRIES = 64;
const SHOWN_DWELLS = ['1', '3/2', '2', '3'].map(duration);

export const typicalServers = (f: number): number => TYPICAL_SERVERS * Math.max(f, 1);

/** A quorum may grow with n, so n is raised by what is lacking until nothing is. */
export function declaredFrom(
  contract: Contract,
  least: number,
  systemAt: (n: number) => System,
): number | undefined {
  for (let n = least, tries = 0; tries < MOST_TRIES; tries++) {
    const lacking = demandsOf(contract, systemAt(n)).map(({ quorum, leastQuorum, absent }) =>
      Math.max(leastQuorum - quorum, quorum + absent - n),
    );
    if (Math.max(...lacking) <= 0) return n;
    n += Math.max(...lacking);
  }
  return undefined;
}

function derive(request: DeriveRequest, onSystem: (system: System) => void, budget: Budget): DeriveOutcome {
  const { subject, f, dwell } = request;
  const systemAt = (n: number): System => systemOf(subject, { ...request, n });
  // A protocol that changes with n is searched again at the n that it asks for, until that n is enough for it.
  for (let n = typicalServers(f), tries = 0; ; tries++) {
    const searched = systemAt(n);
    onSystem(searched);
    const read = new Set<string>();
    const { contract, failure, zones } = findContract(withWatchedParams(searched, read), budget);
    if (!contract) return { request, status: 'no contract', system: searched, failure };
    const serversAt = (other: Duration): number => serversPerAgent(contract.clauses, other);
    const least = serversAt(dwell) * f + 1;
    const overrides = Object.fromEntries(
      Object.entries(searched.params).filter(([key]) => Object.hasOwn(subject.set, key)),
    );
    const dependence = dependenceOf(
      { ...searched, moves: contract.moves },
      overrides,
      read,
      serversAt,
      budget,
    );
    if (dependence.what && (least > n || (least < n && tries === 0))) {
      if (tries === MOST_TRIES)
        return { request, status: 'no contract', system: searched, failure: { cause: 'too large' } };
      n = least;
      continue;
    }
    const system = dependence.what ? searched : systemAt(least);
    const scope = dependence.what
      ? 'this setting'
      : contract.moves === 'sync'
        ? 'every f'
        : 'every f and dwell';
    const curing = curingOf(system, contract, budget);
    const others = scope === 'every f and dwell' ? SHOWN_DWELLS.filter((one) => !one.equals(dwell)) : [];
    const rows = [dwell, ...others]
      .sort((a, b) => a.compare(b))
      .map((one) => ({
        dwell: one,
        servers: serversAt(one),
        twins: curing?.twinCure ? twinServers(system, curing.twinCure, one, budget) : undefined,
      }));
    const covered = dependence.what
      ? covers(contract, system)
        ? system.n
        : undefined
      : declaredFrom(contract, least, systemAt);
    const demands = demandsOf(contract, system);
    return {
      request,
      status: 'derived',
      system,
      contract,
      zones,
      demands,
      dependence,
      scope,
      declaredFrom: covered,
      curing,
      rows,
    };
  }
}

export function runDerive(request: DeriveRequest, budget: Budget): DeriveOutcome {
  let system: System | undefined;
  try {
    return budget.guard(() => derive(request, (one) => (system = one), budget));
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    return {
      request,
      status: 'inconclusive',
      system,
      doubt: { cause: error.limit, progress: budget.progress, handler: budget.running },
    };
  }
}
