/** Counts the work of a search in zones, so that where it gives up does not depend on the machine. */
import type { Budget } from '../../base/budget';

export class TooLarge extends Error {}

/** Expanding a zone takes about as long as this many comparisons of two. */
const COMPARISONS_PER_ZONE = 500;

export class Allowance {
  zones = 0;
  private work = 0;

  constructor(
    readonly budget: Budget,
    private readonly most = Infinity,
  ) {}

  /** For each zone that is expanded. Throws `TooLarge` once the allowance is used up. */
  spend(comparisons: number, queue: number): void {
    this.budget.spend();
    this.budget.progress = { states: ++this.zones, queue, depth: 0, search: 'contract' };
    this.work += 1 + comparisons / COMPARISONS_PER_ZONE;
    if (this.work > this.most) throw new TooLarge();
  }
}
