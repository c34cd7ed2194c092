/**
 * The sets that handlers see. They are opaque, and each operation returns a fresh object, so a handler cannot tell
 * the step function's real pairs from the explorer's summaries of them, and cannot look at a value.
 */

/** What a set of pairs is underneath: `S` for a plain set, `E` for one whose pairs expire. */
export interface Domain<S, E> {
  readonly empty: S;
  union(a: S, b: S): S;
  intersect(a: S, b: S): S;
  newest(set: S, count: number): S;
  isEmpty(set: S): boolean;
  nothingKept(life: number): E;
  keep(kept: E, set: S, life: number): E;
  alive(kept: E): S;
}

/** One run of one handler. A set belongs to the run that received it. */
export interface Run {
  readonly domain: Domain<unknown, unknown>;
}

/** A set of ⟨value, sequence number⟩ pairs. */
export interface Pairs {
  union(...others: readonly Pairs[]): Pairs;
  intersect(other: Pairs): Pairs;
  /** The `count` pairs with the highest sequence numbers. */
  newest(count: number): Pairs;
  isEmpty(): boolean;
}

/** A set whose pairs each leave it a fixed time after they were last added. */
export interface Expiring {
  add(pairs: Pairs): Expiring;
  values(): Pairs;
  cleared(): Expiring;
}

const FOREIGN = 'a set from another run of a handler was used; keep sets in the state and nowhere else';

class SealedPairs implements Pairs {
  readonly #run: Run | undefined;
  readonly #raw: unknown;

  constructor(run: Run | undefined, raw: unknown) {
    this.#run = run;
    this.#raw = raw;
  }

  static open(run: Run, set: unknown): unknown {
    if (!(set instanceof SealedPairs)) throw new TypeError('expected a set of pairs');
    if (set.#run === undefined) return run.domain.empty;
    if (set.#run !== run) throw new TypeError(FOREIGN);
    return set.#raw;
  }

  union(...others: readonly Pairs[]): Pairs {
    const run = this.#run;
    if (run === undefined) return others.length === 0 ? nothing() : others[0].union(...others.slice(1));
    const add = (all: unknown, other: Pairs): unknown => run.domain.union(all, SealedPairs.open(run, other));
    return new SealedPairs(run, others.reduce(add, this.#raw));
  }

  intersect(other: Pairs): Pairs {
    const run = this.#run;
    return new SealedPairs(run, run?.domain.intersect(this.#raw, SealedPairs.open(run, other)));
  }

  newest(count: number): Pairs {
    if (!Number.isInteger(count) || count < 0) {
      throw new RangeError(`newest() takes a whole number of pairs, 0 or more, not ${count}`);
    }
    return new SealedPairs(this.#run, this.#run?.domain.newest(this.#raw, count));
  }

  isEmpty(): boolean {
    return this.#run?.domain.isEmpty(this.#raw) ?? true;
  }
}

class SealedExpiring implements Expiring {
  readonly #run: Run;
  readonly #raw: unknown;
  readonly #life: number;

  constructor(run: Run, raw: unknown, life: number) {
    this.#run = run;
    this.#raw = raw;
    this.#life = life;
  }

  static open(run: Run, set: unknown, life: number): unknown {
    if (!(set instanceof SealedExpiring)) throw new TypeError('expected an expiring set');
    if (set.#run !== run) throw new TypeError(FOREIGN);
    if (set.#life !== life)
      throw new TypeError('expected an expiring set with the life that the field declares');
    return set.#raw;
  }

  add(pairs: Pairs): Expiring {
    const kept = this.#run.domain.keep(this.#raw, SealedPairs.open(this.#run, pairs), this.#life);
    return new SealedExpiring(this.#run, kept, this.#life);
  }

  values(): Pairs {
    return new SealedPairs(this.#run, this.#run.domain.alive(this.#raw));
  }

  cleared(): Expiring {
    return new SealedExpiring(this.#run, this.#run.domain.nothingKept(this.#life), this.#life);
  }
}

/** The empty set of pairs. */
export function nothing(): Pairs {
  return new SealedPairs(undefined, undefined);
}

export const sealPairs = (run: Run, raw: unknown): Pairs => new SealedPairs(run, raw);
export const openPairs = SealedPairs.open;
export const sealExpiring = (run: Run, raw: unknown, life: number): Expiring =>
  new SealedExpiring(run, raw, life);
export const openExpiring = SealedExpiring.open;
