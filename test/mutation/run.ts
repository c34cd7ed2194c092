/** `npm run mutation`: judges every mutant, and rewrites the result in docs/audit.md. */
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { table } from '../../checker/show/text/markdown';
import { MUTANTS, fateOf } from './judge';

const DOC = 'docs/audit.md';
const EVENTS = 200_000;

async function main() {
  const judged = MUTANTS.map((mutant) => {
    const started = performance.now();
    const fate = fateOf(mutant, EVENTS);
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.log(
      `${fate.padEnd(12)} ${seconds.padStart(5)} s  ${mutant.base}:${mutant.line} ${mutant.description}`,
    );
    return { ...mutant, fate };
  });
  const row = (label: string, some: typeof judged) => {
    const [violated, valid] = ['violated', 'valid'].map(
      (fate) => some.filter((one) => one.fate === fate).length,
    );
    return [label, some.length, violated, valid, some.length - violated - valid].map(String);
  };
  const operators = [...new Set(judged.map(({ operator }) => operator))];
  const result = table([
    ['Operator', 'Mutants', 'Violated, replayed', 'Valid, survived', 'Other'],
    ...operators.map((operator) =>
      row(
        operator,
        judged.filter((one) => one.operator === operator),
      ),
    ),
    row('**all**', judged),
  ]);
  console.log(`\n${result}`);
  const text = readFileSync(DOC, 'utf8').replace(
    /(<!-- mutation -->)[^]*?(<!-- end -->)/,
    `$1\n\n${result}\n\n$2`,
  );
  writeFileSync(DOC, await format(text, { ...(await resolveConfig(DOC)), filepath: DOC }));
  if (judged.some(({ fate }) => fate !== 'violated' && fate !== 'valid')) process.exitCode = 1;
}

void main();
