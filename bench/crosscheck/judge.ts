/** When a cross-check passes. */
import type { Answer } from '../tools/tool';

export type Comparison =
  { readonly agreed: 'valid' | 'violated' } | { readonly agreed: false; readonly problem: string };

/** Every tool must finish, and with the same verdict. */
export function compare(answers: readonly Answer[]): Comparison {
  const verdicts = answers.flatMap(({ verdict }) => (verdict === 'unfinished' ? [] : [verdict]));
  if (new Set(verdicts).size > 1) return { agreed: false, problem: 'the verdicts differ' };
  if (verdicts.length < answers.length) return { agreed: false, problem: 'a search did not finish' };
  return verdicts.length > 1 ? { agreed: verdicts[0] } : { agreed: false, problem: 'nothing to compare' };
}

/** Without partial-order reduction the two models are one graph up to symmetry, so full searches are of one size. */
export function compareSizes(a: Answer, b: Answer): Comparison | undefined {
  if (a.verdict !== 'valid' || b.verdict !== 'valid' || a.states === b.states) return undefined;
  return { agreed: false, problem: "the peers' models differ in their number of states" };
}

export function summarize(comparisons: readonly Comparison[]): { ok: boolean; text: string } {
  const count = (agreed: Comparison['agreed']): number =>
    comparisons.filter((one) => one.agreed === agreed).length;
  const [valid, violated, failed] = [count('valid'), count('violated'), count(false)];
  const oneSided = valid === 0 || violated === 0;
  const text = `Agreed on ${valid} valid and ${violated} violated instances; ${failed} failed.`;
  return {
    ok: failed === 0 && !oneSided,
    text: oneSided ? `${text} A pass needs both a valid and a violated one.` : text,
  };
}
