/** One local state of a server that is no host, leaving out who has subscribed. */
import type { System } from '../../../model/system';
import { READ } from '../../../model/system';
import type { Budget } from '../../base/budget';
import type { Known } from './known';
import { PLANTED } from './lanes';
import type { Lane } from './lanes';
import { product } from './stores';
import type { Store, Stores } from './stores';
import { Table } from './table';

export interface OwnRound {
  readonly kind: number;
  readonly left: number;
  readonly lane: Lane;
}

/** The part of a core that is followed exactly. */
export interface Clockwork {
  readonly timers: readonly (number | null)[];
  readonly rounds: readonly OwnRound[];
  /** Whether the WRITE in flight has yet to arrive. */
  readonly awaitsWrite: boolean;
}

export interface Core extends Clockwork {
  readonly id: number;
  readonly store: Store;
  /** Equal for cores that differ only in what is known of their sets. */
  readonly control: number;
}

export const byEnd = (a: OwnRound, b: OwnRound): number => a.left - b.left || a.kind - b.kind;

const upTo = (most: number): number[] => Array.from({ length: most + 1 }, (_, i) => i);

export class Cores {
  private readonly table = new Table<Core>();
  private readonly controls = new Table<number>();

  constructor(
    private readonly system: System,
    private readonly stores: Stores,
    private readonly budget: Budget,
  ) {}

  get size(): number {
    return this.table.size;
  }

  of(store: Store, { timers, rounds, awaitsWrite }: Clockwork): Core {
    let key = `${store.scalars}${timers.join()}${awaitsWrite ? '+' : '-'}`;
    for (const { kind, left, lane } of rounds) key += `${kind},${left},${lane};`;
    const control = this.controls.intern(key, (id) => id);
    return this.table.intern(`${control} ${store.id}`, (id) => ({
      id,
      store,
      control,
      timers,
      rounds,
      awaitsWrite,
    }));
  }

  /** Untouched servers, with their periodic timers in every phase. */
  fresh(initial: Known): Core[] {
    const phases = this.system.timers.map(({ length, periodic }) => (periodic ? upTo(length) : [null]));
    const store = this.stores.fresh(initial);
    return product<number | null>(phases, this.budget).map((timers) =>
      this.of(store, { timers, rounds: [], awaitsWrite: false }),
    );
  }

  /** Everything that an agent can leave behind. A WRITE in flight may have been swallowed, or may still come. */
  corrupted(writeInFlight: boolean): Core[] {
    const { system, budget } = this;
    const timerSettings = product<number | null>(
      system.timers.map(({ length, periodic }) => (periodic ? upTo(length) : [null, ...upTo(length)])),
      budget,
    );
    const roundSettings = product(
      system.rounds.map((_, kind) =>
        kind === READ ? [[]] : this.plantings(kind, system.rounds[kind].overlap, 0),
      ),
      budget,
    ).map((byKind) => byKind.flat().sort(byEnd));
    const cores: Core[] = [];
    for (const store of this.stores.corrupted()) {
      for (const timers of timerSettings) {
        for (const rounds of roundSettings) {
          budget.spend();
          cores.push(this.of(store, { timers, rounds, awaitsWrite: false }));
          if (writeInFlight) cores.push(this.of(store, { timers, rounds, awaitsWrite: true }));
        }
      }
    }
    return cores;
  }

  /** Every list of up to `most` open rounds of one kind that each have at least `from` ticks left. */
  private plantings(kind: number, most: number, from: number): OwnRound[][] {
    this.budget.spend();
    const lists: OwnRound[][] = [[]];
    for (let left = from; most > 0 && left <= this.system.rounds[kind].wait; left++) {
      for (const rest of this.plantings(kind, most - 1, left))
        lists.push([{ kind, left, lane: PLANTED }, ...rest]);
    }
    return lists;
  }
}
