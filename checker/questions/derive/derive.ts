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

interface Attempt {
  readonly system: System;
  readonly contract: Contract;
  readonly zones: number;
  readonly dependence: Dependence;
  /** The n that the contract asks for, with the least safe quorums. */
  readonly least: number;
}

function attemptAt({ subject, f, dwell }: DeriveRequest, system: System, budget: Budget): Attempt | Failure {
  const read = new Set<string>();
  const { contract, failure, zones } = findContract(withWatchedParams(system, read), budget);
  if (!contract) return failure;
  const overrides = Object.fromEntries(
    Object.entries(system.params).filter(([key]) => Object.hasOwn(subject.set, key)),
  );
  const dependence = dependenceOf(system, contract, overrides, read, budget);
  return { system, contract, zones, dependence, least: serversPerAgent(contract.clauses, dwell) * f + 1 };
}

function theoremOf(
  request: DeriveRequest,
  { system, contract, zones, dependence }: Attempt,
  budget: Budget,
): Theorem {
  const { subject, dwell } = request;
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
      servers: serversPerAgent(contract.clauses, one),
      twins: curing?.twinCure ? twinServers(system, curing.twinCure, one, budget) : undefined,
    }));
  const here = covers(contract, system) ? system.n : undefined;
  const declared = dependence.what
    ? here
    : declaredFrom(contract, system.n, (n) => systemOf(subject, { ...request, n }));
  return {
    status: 'derived',
    system,
    contract,
    zones,
    demands: demandsOf(contract, system),
    dependence,
    scope,
    declaredFrom: declared,
    curing,
    rows,
  };
}

function derive(request: DeriveRequest, onSystem: (system: System) => void, budget: Budget): DeriveOutcome {
  const systemAt = (n: number): System => systemOf(request.subject, { ...request, n });
  const system = systemAt(typicalServers(request.f));
  onSystem(system);
  const first = attemptAt(request, system, budget);
  if (!('contract' in first)) return { request, status: 'no contract', system, failure: first };
  const stated = (attempt: Attempt): DeriveOutcome => ({ request, ...theoremOf(request, attempt, budget) });
  if (!first.dependence.what) return stated({ ...first, system: systemAt(first.least) });
  // A protocol that changes with the setting is searched again at the very n that is claimed.
  for (let n = first.least, tries = 0; tries < MOST_TRIES; tries++) {
    const attempt = attemptAt(request, systemAt(n), budget);
    if ('contract' in attempt && attempt.least <= n) return stated(attempt);
    n = 'contract' in attempt ? attempt.least : n + 1;
  }
  return first.least <= system.n
    ? stated(first)
    : { request, status: 'no contract', system, failure: { cause: 'too large' } };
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
      doubt: budget.cutBy(error.limit),
    };
  }
}
