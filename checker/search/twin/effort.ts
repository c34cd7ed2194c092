import type { Budget } from '../../base/budget';

/** Unwinds a search that has used its steps. What it was asked stays open. */
export class OutOfSteps extends Error {}

/** A number of steps within a budget. Unlike a timeout, it ends a search at the same place on every machine. */
export class TwinEffort {
  constructor(
    readonly budget: Budget,
    private steps: number,
  ) {}

  spend(steps = 1): void {
    this.budget.spend();
    this.steps -= steps;
    if (this.steps < 0) throw new OutOfSteps();
  }
}
