/** What the benchmark needs of a checker. */
import type { Instance } from '../instance';
import type { Cap, Run, Usage } from '../process';

export type Answer =
  | { readonly verdict: 'valid' | 'violated'; readonly states: number }
  /** The search ended early, or gave no verdict. This is never a pass. */
  | { readonly verdict: 'unfinished'; readonly reason: string };

export interface Verifier {
  readonly command: readonly string[];
  /** Spent on generating and compiling it. */
  readonly compileSeconds?: number;
}

export interface Tool {
  readonly name: string;
  /** Makes the program that answers this instance, inside `folder`. */
  prepare(instance: Instance, folder: string, cap: Cap): Verifier;
  /** Throws on anything but a verdict or a known limit, so that a broken model is never taken for a violation. */
  read(output: string): Answer;
}

export interface PeerOptions {
  /** The compiler's level. Small instances take longer to optimize than to search. */
  readonly optimize: 0 | 1 | 2 | 3;
  /** Partial-order reduction. */
  readonly reduce: boolean;
}

export interface Result extends Usage {
  readonly answer: Answer;
  readonly compileSeconds?: number;
}

export function answerOf(tool: Pick<Tool, 'name' | 'read'>, run: Run): Answer {
  if (run.capped) return { verdict: 'unfinished', reason: `${run.capped} cap` };
  try {
    return tool.read(run.output);
  } catch (cause) {
    const tail = `${run.output}${run.errors}`.trim().slice(-1000);
    throw new Error(`${tool.name} gave no verdict (exit ${run.code}):\n${tail}`, { cause });
  }
}
