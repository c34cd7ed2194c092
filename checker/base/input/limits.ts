import type { BudgetOptions } from '../budget';
import { parseCount, parseSeconds } from './numbers';

export interface RawLimits {
  readonly timeout?: string | number;
  readonly memory?: string | number;
}

export function limitsOf({
  timeout = Infinity,
  memory,
}: RawLimits): Pick<BudgetOptions, 'timeout' | 'memory'> {
  return {
    timeout: timeout === Infinity ? undefined : parseSeconds('--timeout', timeout),
    memory: memory === undefined ? undefined : parseCount('--memory', memory, 1, 2 ** 30),
  };
}
