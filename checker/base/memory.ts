/** How much heap a run can have. All sizes are in megabytes. */
import { getHeapStatistics } from 'node:v8';

const USABLE_SHARE = 0.7;
/** Node's limit counts the young generation, where nothing can be kept. In a small heap that is most of it. */
const YOUNG_AND_SLACK = 56;
/** What Node and the compiler need, whatever the search may use. */
const LEAST_HEAP = 192;

/** Tells a process whose heap was made smaller for `--memory` what it could have had. */
export const CEILING_VARIABLE = 'MBCHECK_MEMORY_CEILING';

/** What this thread can fill before the collector is in trouble. */
export function usableMemory(): number {
  const limit = getHeapStatistics().heap_size_limit / 2 ** 20;
  return Math.floor(Math.max(Math.min(limit * USABLE_SHARE, limit - YOUNG_AND_SLACK), limit / 4));
}

/** The most that `--memory` can give. */
export const memoryCeiling = (): number => Number(process.env[CEILING_VARIABLE]) || usableMemory();

/** The `--max-old-space-size` under which `memory` is usable. */
export const heapFor = (memory: number): number => Math.max(Math.ceil(memory / USABLE_SHARE), LEAST_HEAP);

export function memoryInUse(): number {
  const heap = getHeapStatistics();
  return (heap.used_heap_size + heap.external_memory) / 2 ** 20;
}
