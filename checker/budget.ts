import { getHeapStatistics } from 'node:v8';

export type Limit = 'timeout' | 'memory' | 'interrupt';

export interface Progress {
  readonly states: number;
  readonly queue: number;
  readonly depth: number;
}

export interface BudgetOptions {
  /** Wall-clock seconds. No limit by default. */
  readonly timeout?: number;
  /** Megabytes of heap. Never more than Node's own limit allows. */
  readonly memory?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** Unwinds a search that has hit a limit. Whoever started the search turns it into `inconclusive`. */
export class OutOfBudget extends Error {
  constructor(readonly limit: Limit) {
    super(`the search was cut short (${limit})`);
  }
}

const CALLS_PER_LOOK = 64;
const MS_PER_REPORT = 100;
const USABLE_HEAP = 0.7;

/** The time and memory that a search may use. Every loop that can run long calls `spend`. */
export class Budget {
  /** What the running search last said of itself. */
  progress: Progress = { states: 0, queue: 0, depth: 0 };
  /** The protocol's handler that is running, if one is. */
  running: string | undefined;
  private readonly deadline: number;
  private readonly bytes: number;
  private calls = 0;
  private nextReport = 0;

  constructor(private readonly options: BudgetOptions = {}) {
    this.deadline = performance.now() + (options.timeout ?? Infinity) * 1000;
    this.bytes = Math.min(
      (options.memory ?? Infinity) * 2 ** 20,
      getHeapStatistics().heap_size_limit * USABLE_HEAP,
    );
  }

  /** Runs a protocol's own code, so that it can be named if it never returns. */
  within<T>(handler: string, run: () => T): T {
    this.running = handler;
    const result = run();
    this.running = undefined;
    return result;
  }

  /** Cheap enough for an inner loop. Throws `OutOfBudget` once a limit has passed. */
  spend(): void {
    if (this.calls++ % CALLS_PER_LOOK !== 0) return;
    const now = performance.now();
    if (now > this.deadline) throw new OutOfBudget('timeout');
    if (now < this.nextReport) return;
    this.nextReport = now + MS_PER_REPORT;
    const heap = getHeapStatistics();
    if (heap.used_heap_size + heap.external_memory > this.bytes) throw new OutOfBudget('memory');
    this.options.onProgress?.(this.progress);
  }
}
