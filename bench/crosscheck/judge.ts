/** When a cross-check passes. */
import type { Answer } from '../tools/tool';

export type Comparison =
  | { readonly outcome: 'valid' | 'violated' | 'undecided' }
  | { readonly outcome: 'failed'; readonly problem: string };

/** mbcheck's search over-approximates, so it can end with an alarm that no execution bears out. */
const UNREAL_ALARM = 'inconclusive: alarm';

/** Every tool must finish, and with the same verdict. If `lenient`, mbcheck may leave an instance undecided. */
export function compare(answers: readonly Answer[], lenient: boolean): Comparison {
  const verdicts = answers.flatMap(({ verdict }) => (verdict === 'unfinished' ? [] : [verdict]));
  const reasons = answers.flatMap((answer) => (answer.verdict === 'unfinished' ? [answer.reason] : []));
  if (new Set(verdicts).size > 1) return { outcome: 'failed', problem: 'the verdicts differ' };
  if (reasons.length === 0) return { outcome: verdicts[0] };
  if (lenient && reasons.every((reason) => reason === UNREAL_ALARM)) return { outcome: 'undecided' };
  return { outcome: 'failed', problem: 'a search did not finish' };
}

/** Without partial-order reduction the two models are one graph up to symmetry, so full searches are of one size. */
export function compareSizes(a: Answer, b: Answer): Comparison | undefined {
  if (a.verdict !== 'valid' || b.verdict !== 'valid' || a.states === b.states) return undefined;
  return { outcome: 'failed', problem: "the peers' models differ in their number of states" };
}

export function summarize(comparisons: readonly Comparison[]): { ok: boolean; text: string } {
  const count = (outcome: Comparison['outcome']): number =>
    comparisons.filter((one) => one.outcome === outcome).length;
  const [valid, violated, failed] = [count('valid'), count('violated'), count('failed')];
  const oneSided = valid === 0 || violated === 0;
  const text = `Agreed on ${valid} valid and ${violated} violated instances; ${count('undecided')} undecided, ${failed} failed.`;
  return {
    ok: failed === 0 && !oneSided,
    text: oneSided ? `${text} A pass needs both a valid and a violated one.` : text,
  };
}
