import { getHeapStatistics } from 'node:v8';
import { runInNewContext } from 'node:vm';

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
  /** Whether Ctrl-C ends the search in place of the process. */
  readonly interruptible?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

/** Unwinds a search that has hit a limit. Whoever started the search turns it into `inconclusive`. */
export class OutOfBudget extends Error {
  constructor(readonly limit: Limit) {
    super(`the search was cut short (${limit})`);
  }
}

/** In seconds, for the commands and the library. */
export const DEFAULT_TIMEOUT = 600;

const CALLS_PER_LOOK = 64;
const MS_PER_REPORT = 100;
const USABLE_HEAP = 0.7;
/** How long after the deadline code that never calls `spend` is stopped by force. */
const GRACE_MS = 300;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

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

  /** Runs a search so that even a handler that never returns ends at the timeout, or at Ctrl-C. */
  guard<T>(run: () => T): T {
    const left = Math.ceil(Math.max(this.deadline - performance.now(), 0)) + GRACE_MS;
    const watch = {
      timeout: left > LONGEST_TIMER_MS ? undefined : left,
      breakOnSigint: this.options.interruptible,
    };
    try {
      // The new context only lends its watchdog: the search runs in this one.
      return runInNewContext('run()', { run }, { ...watch, displayErrors: false }) as T;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw new OutOfBudget('timeout');
      if (code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw new OutOfBudget('interrupt');
      if (/^(Map|Set) maximum size exceeded/.test(message)) throw new OutOfBudget('memory');
      throw error;
    }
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
