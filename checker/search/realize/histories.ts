/** Long executions, for faults that show only after many writes, rounds or timer firings. */
import { READ } from '../../../model/system';
import type { System } from '../../../model/system';
import { LIMITS } from '../../base/limits';
import type { PlanSource } from './climb';
import type { Dice } from './dice';
import { longestLength } from './grid';
import type { Plan } from './plan';
import { Proposer } from './propose';

/** How far a server can count with its scalars. */
export function countsUpTo({ fields }: System): number {
  return fields.reduce((all, field) => all * (field.type === 'choice' ? field.values.length : 1), 1);
}

/** The sets of a server can count too, as far as it keeps pairs. */
const LEAST_CYCLES = 16;
const PACES = ['spaced writes', 'no writes', 'packed writes'] as const;

/** Each pace of writing in turn, with a read after each write or all along. They get longer, and then agents join in. */
export class Histories implements PlanSource {
  private drawn = 0;
  private readonly proposer: Proposer;

  constructor(
    private readonly system: System,
    private readonly dice: Dice,
  ) {
    this.proposer = new Proposer(system, { fear: 'no value' }, dice);
  }

  fresh(): Plan {
    const { system, dice, proposer } = this;
    const { resolution, writeWait } = system;
    const { wait } = system.rounds[READ];
    const pace = PACES[this.drawn % PACES.length];
    const lap = Math.floor(this.drawn++ / PACES.length);
    const enough = Math.max(countsUpTo(system) + 4, lap > 2 ? LEAST_CYCLES * dice.pick([1, 1, 4]) : 0);
    const cycles = Math.min(enough, 4 * LEAST_CYCLES * 4 ** lap);
    const gap = pace === 'packed writes' ? writeWait : writeWait + wait + resolution;
    // What is counted may take two of the longest waits: one until a round begins, and one until it ends.
    const cycle = pace === 'no writes' ? longestLength(system) * (lap % 2 === 0 ? 1 : 2) : gap;
    const end = Math.min(cycles * cycle, LIMITS.executionTicks / 2);
    const every = (ticks: number, from: number): number[] =>
      Array.from({ length: Math.floor(end / ticks) + 1 }, (_, i) => from + i * ticks);
    const reads = pace === 'no writes' ? every(resolution, dice.upTo(resolution)) : every(gap, writeWait + 1);
    const readers = Math.ceil(wait / resolution) + 1;
    // An agent leaves any count, which may undo the history, so it often comes only at the end.
    const from = dice.chance(50) ? 0 : Math.max(0, end - 8 * resolution);
    return proposer.dressed({
      writes: pace === 'no writes' ? (lap > 0 && dice.chance(50) ? [end - gap] : []) : every(gap, 0),
      reads: reads.map((at, i) => ({ at, reader: i % readers })),
      stays: cycles === enough && lap > 1 && dice.chance(60) ? proposer.sweep(from, end + wait) : [],
    });
  }

  near(): Plan {
    return this.fresh();
  }
}
