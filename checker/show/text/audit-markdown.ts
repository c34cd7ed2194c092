/** An audit as a comment for a pull request. */
import type { Audit } from '../../questions/audit/audit';
import { changeTitle, comparisonRows, headline, neverRanOf, reasonsOf, witnessOf } from './audit';
import { code, codeBlock, table } from './markdown';

export function auditMarkdown(audit: Audit): string {
  const { result } = audit;
  const changes = result.changes.map((change) => {
    const texts = [change.before, change.after].flatMap((text) => (text === undefined ? [] : [code(text)]));
    return `- ${changeTitle(change, code)}: ${texts.join(' → ')}`;
  });
  const witness = witnessOf(audit);
  return [
    `### mbcheck audit: ${result.status}`,
    `${headline(result, code)}.`,
    changes.join('\n') || 'No handler or parameter has changed.',
    `Before → after, with f = ${result.f}:`,
    table(comparisonRows(result)),
    ...reasonsOf(result),
    neverRanOf(result, code),
    ...(witness
      ? [`<details><summary>${witness.title}</summary>`, codeBlock(witness.story), '</details>']
      : []),
  ].join('\n\n');
}
