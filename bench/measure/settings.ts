import type { Cap } from '../process';

export interface Settings {
  readonly cap: Cap;
  /** How often a quick command is run. */
  readonly runs: number;
  /** Rumur's. */
  readonly threads: number;
  readonly progress: (line: string) => void;
}
