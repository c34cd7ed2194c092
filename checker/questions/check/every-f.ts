/**
 * Validity for every f from one search. The windows method compares only multiples of f with quorums: k·f ≥ b·f+1, and
 * (a·f+1) − k·f ≥ b·f+1. Neither comparison depends on f, so if n and every quorum have that form and nothing else
 * changes with f, the search at f = 1 takes exactly the steps that it would take at any other.
 */
import type { Param, Params } from '../../../model/protocol';
import { instantiate } from '../../../model/system';
import type { System } from '../../../model/system';
import { fromTicks } from '../../../model/time';
import type { Budget } from '../../base/budget';
import { explore } from '../../search/explore/explore';
import { LIMITS } from '../../base/limits';
import { vacuity } from './grids';
import { plainParam } from './result';

export type EveryF =
  { readonly valid: true; readonly states: number } | { readonly valid: false; readonly reason: string };

const shapeOf = ({ fields, rounds, timers, writeWait }: System, quorum: (votes: number) => number): string =>
  JSON.stringify([
    fields,
    timers,
    writeWait,
    rounds.map((round) => ({ ...round, quorum: quorum(round.quorum) })),
  ]);

/** `system` has f = 1 and the protocol's own parameters. At any f, n is (n − 1)·f+1. */
export function validForEveryF(system: System, budget: Budget): EveryF {
  const { protocol, params, resolution } = system;
  const dwell = fromTicks(system.dwell, resolution);
  const varying = new Set<string>();
  // The protocol computes its quorums in code, so their form is checked for each f that the product accepts.
  for (let f = 2; f <= LIMITS.agents; f++) {
    budget.spend();
    const other = instantiate(protocol, { n: (system.n - 1) * f + 1, f, dwell }, {}, resolution);
    if (shapeOf(other, (votes) => votes) !== shapeOf(system, (votes) => (votes - 1) * f + 1)) {
      return {
        valid: false,
        reason: `at f = ${f} a quorum is not of the form b·f+1, or something else has changed`,
      };
    }
    if (Object.keys(other.params).join() !== Object.keys(params).join()) {
      return { valid: false, reason: `at f = ${f} the protocol has other parameters` };
    }
    for (const key of Object.keys(params))
      if (plainParam(other.params[key]) !== plainParam(params[key])) varying.add(key);
  }
  let consulted: string | undefined;
  const watched: Params = { ...params };
  for (const key of varying) {
    const get = (): Param => {
      consulted = key;
      return params[key];
    };
    Object.defineProperty(watched, key, { get });
  }
  const { alarm, coverage } = explore({ ...system, params: watched }, { method: 'windows' }, budget);
  const reason = alarm
    ? `the search raises an alarm: ${alarm.fear}`
    : consulted === undefined
      ? vacuity(system, coverage)
      : `a handler reads ${consulted}, which changes with f`;
  return reason === undefined ? { valid: true, states: coverage.states } : { valid: false, reason };
}
