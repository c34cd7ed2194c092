/** The same plan at other times. */
import type { System } from '../../../model/system';
import type { Plan } from './plan';

export interface Offsets {
  readonly moves: number;
  readonly writes: number;
  readonly reads: number;
  readonly phases: number;
}

/** On a grid with `factor` times as many ticks. */
export function scaled(plan: Plan, factor: number): Plan {
  const times = (ticks: number): number => ticks * factor;
  const table = (rows: readonly (readonly number[])[]): number[][] => rows.map((row) => row.map(times));
  return {
    ...plan,
    stays: plan.stays.map((stay) => ({
      ...stay,
      arrive: times(stay.arrive),
      leave: stay.leave === null ? null : times(stay.leave),
      timers: stay.timers.map((left) => (left === null ? null : times(left))),
      rounds: stay.rounds.map(({ kind, left }) => ({ kind, left: times(left) })),
    })),
    writes: plan.writes.map(({ at, delays }) => ({ at: times(at), delays: delays.map(times) })),
    reads: plan.reads.map(({ at, reader }) => ({ at: times(at), reader })),
    phases: table(plan.phases),
    requestDelays: table(plan.requestDelays),
    replyDelays: table(plan.replyDelays),
    spared: [],
  };
}

/** Nothing if something would then come before time 0. */
export function shifted(
  system: System,
  plan: Plan,
  { moves, writes, reads, phases }: Offsets,
): Plan | undefined {
  const wrap = (phase: number, timer: number): number => {
    const { length } = system.timers[timer];
    return (((phase + phases) % length) + length) % length;
  };
  const next: Plan = {
    ...plan,
    stays: plan.stays.map((stay) => ({
      ...stay,
      arrive: stay.arrive + moves,
      leave: stay.leave === null ? null : stay.leave + moves,
    })),
    writes: plan.writes.map((write) => ({ ...write, at: write.at + writes })),
    reads: plan.reads.map((read) => ({ ...read, at: read.at + reads })),
    phases: phases === 0 ? plan.phases : plan.phases.map((row) => row.map(wrap)),
    spared: [],
  };
  return startOf(next) < 0 ? undefined : next;
}

export function startOf({ stays, writes, reads }: Plan): number {
  return Math.min(...stays.map(({ arrive }) => arrive), ...[...writes, ...reads].map(({ at }) => at));
}

export const allBy = (ticks: number): Offsets => ({
  moves: ticks,
  writes: ticks,
  reads: ticks,
  phases: ticks,
});
