/**
 * The writer, seen from one write of interest. Every read has a last write completed before it began, so it is enough
 * to pick any one write, lump all earlier ones, follow it and the few after it, and check the reads that begin between
 * its return and the next write's. That keeps the search finite with no cap on time or on the number of writes.
 */
import { READ } from '../../../model/system';
import type { System } from '../../../model/system';
import { CLEAN, holding } from './known';
import type { Known } from './known';
import { Table } from './table';

export interface Writer {
  readonly id: number;
  /** How many followed writes have begun: 0 before the write of interest. */
  readonly begun: number;
  /** Ticks since the write under way began, or `null`. */
  readonly age: number | null;
  /** Ticks since the write of interest returned, up to a read's length, or `null`. */
  readonly opened: number | null;
  /** Ticks since the write after it returned, or `null`. */
  readonly closed: number | null;
}

export interface WriterChoice {
  readonly starts: boolean;
  /** The writer at the start of the next instant. */
  readonly next: Writer;
}

/** What is known of the pair of the newest begun write. */
export const newestPair = (begun: number): Known => (begun === 0 ? CLEAN : CLEAN | holding(begun - 1));

export class Writers {
  private readonly table = new Table<Writer>();
  private readonly known: (readonly WriterChoice[] | undefined)[] = [];
  private readonly read: number;

  constructor(private readonly system: System) {
    this.read = system.rounds[READ].wait;
  }

  /** The write of interest is the register's first value, or is yet to come. */
  initial(): Writer[] {
    return [this.of(1, null, 0, null), this.of(0, null, null, null)];
  }

  /** Whether a read that ends in this instant is one to check. */
  checksRead(writer: Writer): boolean {
    return writer.opened === this.read;
  }

  /** What the writer can do after this instant's timers. Nothing, once the last read to check has ended. */
  choices(writer: Writer): readonly WriterChoice[] {
    return (this.known[writer.id] ??= this.derive(writer));
  }

  private derive({ begun, age, opened, closed }: Writer): WriterChoice[] {
    const returns = age === this.system.writeWait;
    if (returns && begun === 1) opened = 0;
    if (returns && begun === 2) closed = 0;
    if (closed === this.read - 1) return [];
    const choice = (starts: boolean, nextBegun: number, nextAge: number | null): WriterChoice => ({
      starts,
      next: this.of(
        nextBegun,
        nextAge,
        opened === null ? null : Math.min(opened + 1, this.read),
        closed === null ? null : closed + 1,
      ),
    });
    if (age !== null && !returns) return [choice(false, begun, age + 1)];
    const choices = [choice(false, begun, null), choice(true, begun + 1, 1)];
    return begun === 0 ? [...choices, choice(true, 0, 1)] : choices;
  }

  private of(begun: number, age: number | null, opened: number | null, closed: number | null): Writer {
    return this.table.intern([begun, age, opened, closed].join(), (id) => ({
      id,
      begun,
      age,
      opened,
      closed,
    }));
  }
}
