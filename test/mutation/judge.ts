import { subjectOf } from '../../checker/protocol/source';
import { Budget } from '../../checker/base/budget';
import { runCheck } from '../../checker/questions/check/check';
import { shippedSource } from '../../checker/protocol/init/shipped-source';
import { compileProtocolSource } from '../../checker/protocol/load/compile';
import { realize } from '../../checker/search/realize/realize';
import { runReplay } from '../../checker/witness/replay/replay';
import { parseWitness } from '../../checker/witness/format/parse';
import { serialize } from '../../checker/witness/format/serialize';
import type { System } from '../../model/system';
import { duration } from '../../model/time';
import { mutantsOf } from '../support/mutants';

const SERVERS = { cam: 7, cum: 13 };

export const MUTANTS = (['cam', 'cum'] as const).flatMap((base) =>
  mutantsOf(shippedSource(base)).map((mutant) => ({ ...mutant, base })),
);

export type Fate = 'violated' | 'valid' | 'inconclusive' | 'witness rejected' | 'valid but broken';

/** Seeded executions of the step function, around reads with and without writes beside them. */
export function breaksConcretely(system: System, events: number) {
  const { resolution } = system;
  const read = 5 * resolution;
  return [[], [read - resolution], [resolution, read - resolution + 1, read + 1]].some((writes) =>
    (['no value', 'forged value'] as const).some((fear) =>
      realize(system, { fear, stays: [], writes, read }, events, new Budget()),
    ),
  );
}

export function fateOf({ base, source }: (typeof MUTANTS)[number], events: number): Fate {
  const subject = subjectOf(compileProtocolSource(source, `${base}-mutant.ts`, { typeCheck: false }));
  const outcome = runCheck(
    { subject, n: SERVERS[base], f: 1, dwell: duration(1), twinFirst: false },
    new Budget(),
  );
  if (outcome.verdict === 'valid')
    return breaksConcretely(outcome.system!, events) ? 'valid but broken' : 'valid';
  if (outcome.verdict !== 'violated') return 'inconclusive';
  const stored = parseWitness(serialize(outcome.witness), 'the witness');
  return runReplay(stored, new Budget(), () => subject).ok ? 'violated' : 'witness rejected';
}
