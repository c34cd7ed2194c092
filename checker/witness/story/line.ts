import type { Process } from '../../../model/messages';

/** One thing that one process does. Lines of one instant that differ only in `who` or `to` become one step. */
export interface Line {
  readonly who?: Process;
  readonly to?: Process;
  /** `many` is whether `who` names several. */
  readonly say: (who: string, many: boolean, to: string) => string;
  readonly member?: string;
  /** A move, or the start or end of something. Its time matters, and not only its place in the order. */
  readonly landmark?: boolean;
}
