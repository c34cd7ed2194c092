/** The files, and the blocks in the docs, that are derived from the proofs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { Budget } from '../checker/base/budget';
import { violationOf } from '../checker/search/realize/violation';
import type { Violation } from '../checker/search/realize/violation';
import { play } from '../checker/search/realize/play';
import { shrinkLies } from '../checker/search/realize/shrink';
import { tiesIn } from '../checker/witness/replay/ties';
import { codeBlock, table } from '../checker/show/text/markdown';
import { tellViolation } from '../checker/show/text/violation';
import { serialize } from '../checker/witness/format/serialize';
import { FAULTS, witnessName } from '../proofs/faults';
import type { Fault, Showing } from '../proofs/faults';
import type { Proof } from '../proofs/prove';
import { cellRows, otherResults } from '../proofs/report';
import { stage } from '../proofs/stage';

export const ROOT = join(__dirname, '..');

const DOCS = ['README.md', 'docs/proofs.md', 'docs/paper-faults.md'];
const BLOCK = /(<!-- generated: ([\w-]+) -->)[^]*?(<!-- end -->)/g;

/** The fault's adversary, without the lies that it does not need. */
function violationFor(fault: Fault, showing: Showing): Violation {
  const budget = new Budget();
  const { subject, ...staged } = stage(fault, showing, false, budget);
  const { system } = staged;
  const shrunk = shrinkLies(staged, (plan) => {
    const played = play(system, plan, 'no value', budget);
    const isSame = played.bad?.judgement === showing.fault && tiesIn(system, played.events).length === 0;
    return isSame ? { system, plan, played } : undefined;
  });
  return violationOf(subject, { ...shrunk, minimal: true }, budget);
}

/** By path from the root, what each file should hold. */
export async function generatedFiles(proof: Proof): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const claims = otherResults(proof).map(({ claim, status, detail }) => [claim.title, status, detail]);
  const blocks = new Map([
    ['table', table(cellRows(proof))],
    ['claims', table([['Claim', 'Status', 'Derived'], ...claims])],
  ]);
  for (const fault of FAULTS) {
    for (const showing of fault.showings) {
      const { witness, trace } = violationFor(fault, showing);
      files.set(`proofs/witnesses/${witnessName(fault, showing)}`, serialize(witness));
      if (showing.dwell === 1) blocks.set(`fault-${fault.number}`, codeBlock(tellViolation(trace)));
    }
  }
  for (const doc of DOCS) {
    const path = join(ROOT, doc);
    const filled = readFileSync(path, 'utf8').replace(
      BLOCK,
      (_, open: string, name: string, close: string) => {
        if (!blocks.has(name)) throw new Error(`${doc} asks for a block named ${name}, and there is none`);
        return `${open}\n\n${blocks.get(name)}\n\n${close}`;
      },
    );
    files.set(doc, await format(filled, { ...(await resolveConfig(path)), filepath: path }));
  }
  return files;
}
