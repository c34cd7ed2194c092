import { runCheck } from '../questions/check/check';
import { VERDICTS } from '../questions/check/outcome';
import type { Verdict } from '../questions/check/outcome';
import { requestOf } from '../questions/check/request';
import type { RawRequest } from '../questions/check/request';
import { resultOf } from '../questions/check/result';
import { parseChoice } from '../base/input/choice';
import { parseOverrides } from '../base/input/overrides';
import { reportCheck } from '../show/text/check';
import { Choice } from './choose';
import { EXIT } from './exit';
import { lazy } from './lazy';
import { budgetOf, note, print, printJson } from './terminal';
import type { LimitFlags } from './terminal';

interface Flags extends Omit<RawRequest, 'set'>, LimitFlags {
  readonly protocol?: string;
  readonly set?: readonly string[];
  readonly expect?: string;
  readonly json?: boolean;
  readonly out?: string;
}

const EXITS: Readonly<Record<Verdict, number>> = {
  valid: EXIT.ok,
  impossible: EXIT.failed,
  violated: EXIT.failed,
  inconclusive: EXIT.inconclusive,
};

export function checkCommand(flags: Flags): number {
  const expected = flags.expect === undefined ? undefined : parseChoice('--expect', flags.expect, VERDICTS);
  const choice = new Choice(flags.protocol);
  const request = requestOf({ ...flags, set: parseOverrides(flags.set ?? []) }, choice.subject);
  if (flags.out !== undefined) lazy.save().prepareToSave(flags.out);

  const budget = budgetOf(flags);
  const outcome = choice.blaming(() => runCheck(request, budget));
  if (flags.json) printJson(resultOf(outcome));
  else print(reportCheck(outcome, choice.cite));
  if (flags.out !== undefined) lazy.save().saveWitness(flags.out, 'witness' in outcome ? outcome : undefined);

  if (expected === undefined) return EXITS[outcome.verdict];
  if (expected === outcome.verdict) return EXIT.ok;
  note(`Expected ${expected}, and the verdict is ${outcome.verdict}.`);
  return EXIT.failed;
}
