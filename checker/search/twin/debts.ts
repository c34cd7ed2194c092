import { creditsOf } from './count';
import type { Schedule } from './schedules';
import {
  type Rules,
  type TwinSide,
  type Stay,
  SIDES,
  faultyWithin,
  liesWithin,
  mustArrive,
  recovery,
} from './rules';

/**
 * A true reply that would tell the executions apart. Another stay on the same server settles it: in the same
 * execution by keeping the server faulty when the reply is due, or in the other by forging a copy.
 */
export interface Debt {
  readonly side: TwinSide;
  /** The adversary picks the instant at which the reply falls due, within [from, to]. */
  readonly from: number;
  readonly to: number;
}

/** Stays of one execution that bring and settle the same debts. The search never tells them apart. */
export interface Kind {
  readonly side: TwinSide;
  readonly stays: Stay[];
  readonly credits: number;
  /** The reply on recovering, if the reader is sure to get it. */
  readonly debt: Debt | undefined;
  readonly settles: ReadonlySet<Debt>;
}

export interface Ledger {
  /** The replies to the request, which every server owes. */
  readonly requests: readonly Debt[];
  readonly kinds: readonly Kind[];
}

export function ledgerOf(rules: Rules, pair: readonly [Schedule, Schedule]): Ledger {
  const requests = SIDES.map((side): Debt => ({ side, from: 0, to: rules.resolution }));
  const entries = SIDES.flatMap((side) =>
    pair[side].stays
      .filter((stay) => isUseful(rules, stay))
      .map((stay) => ({ side, stay, debt: recoveryDebt(rules, side, stay) })),
  );
  const debts = [...requests, ...entries.flatMap(({ debt }) => debt ?? [])];
  const kinds = new Map<string, Kind>();
  for (const { side, stay, debt } of entries) {
    const credits = creditsOf(rules, stay);
    const settled = debts.filter((other) => settles(rules, side, stay, other));
    const key = `${side} ${credits} ${debt?.from} ${settled.map((other) => `${other.side}:${other.from}`)}`;
    const kind = kinds.get(key) ?? { side, stays: [], credits, debt, settles: new Set(settled) };
    kinds.set(key, kind);
    kind.stays.push(stay);
  }
  return { requests, kinds: [...kinds.values()] };
}

/** A silent server that recovers by δ swaps one reply for another, and what settles that one settles both. */
function isUseful(rules: Rules, stay: Stay): boolean {
  return creditsOf(rules, stay) > 0 || stay.arrive > rules.resolution;
}

function recoveryDebt(rules: Rules, side: TwinSide, stay: Stay): Debt | undefined {
  const time = recovery(rules, stay);
  return mustArrive(rules, time) ? { side, from: time, to: time } : undefined;
}

/** Two messages can arrive together exactly when they are sent within δ of each other. */
function settles(rules: Rules, side: TwinSide, stay: Stay, debt: Debt): boolean {
  return side === debt.side
    ? faultyWithin(rules, stay, debt.from, debt.to)
    : liesWithin(rules, stay, debt.from - rules.resolution, debt.to + rules.resolution);
}
