import { parseOverrides } from '../base/input/overrides';
import { deriveRequestOf, runDerive } from '../questions/derive/derive';
import type { RawDeriveRequest } from '../questions/derive/derive';
import { NO_THEOREM, deriveResultOf } from '../questions/derive/result';
import { reportDerive } from '../show/text/derive';
import { Choice } from './choose';
import { EXIT } from './exit';
import { budgetOf, ifUnfinished, print, printJson } from './terminal';
import type { LimitFlags } from './terminal';

interface Flags extends Omit<RawDeriveRequest, 'set'>, LimitFlags {
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export function deriveCommand(named: string, flags: Flags): number {
  ifUnfinished({ json: { status: 'inconclusive', ...NO_THEOREM, warnings: [] }, exit: EXIT.inconclusive });
  const choice = new Choice(named);
  const request = deriveRequestOf({ ...flags, set: parseOverrides(flags.set ?? []) }, (set) =>
    choice.load(named, set),
  );
  const outcome = choice.blaming(() => runDerive(request, budgetOf(flags)));
  if (flags.json) printJson(deriveResultOf(outcome));
  else print(reportDerive(outcome, choice.cite));
  return outcome.status === 'derived' ? EXIT.ok : EXIT.inconclusive;
}
