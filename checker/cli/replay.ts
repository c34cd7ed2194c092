import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutOfBudget } from '../base/budget';
import { readText } from '../base/files/read-text';
import { LIMITS } from '../base/limits';
import { cutShort, replayResultOf, runReplay } from '../witness/replay/replay';
import type { Replay } from '../witness/replay/replay';
import { wrap } from '../show/text/text';
import { reportImpossible } from '../show/text/twin';
import { tellViolation } from '../show/text/violation';
import type { Cite } from '../show/text/violation';
import { parseWitness } from '../witness/format/parse';
import { Choice } from './choose';
import { EXIT } from './exit';
import { lazy } from './lazy';
import { budgetOf, print, printJson } from './terminal';
import type { LimitFlags } from './terminal';

interface Flags extends LimitFlags {
  readonly protocol?: string;
  readonly json?: boolean;
  readonly out?: string;
}

function report(replay: Replay, cite: Cite): string {
  const note = replay.note === undefined ? '' : `\n${wrap(replay.note)}`;
  if (!replay.ok) return wrap(`rejected: ${replay.reason}`) + note;
  const story = replay.trace ? tellViolation(replay.trace, cite) : reportImpossible(replay.witness);
  return `${wrap(`accepted: ${replay.summary}`)}${note}\n\n${story}`;
}

/** `named` is a witness, or a folder that `--out` has filled. */
export function replayCommand(named: string, flags: Flags): number {
  const inside = join(named, 'witness.json');
  const file = existsSync(inside) ? inside : named;
  const budget = budgetOf(flags);
  const witness = parseWitness(readText(file, LIMITS.witnessBytes), file);
  if (flags.out !== undefined) lazy.save().prepareToSave(flags.out);
  const choice = new Choice(flags.protocol);
  let replay: Replay;
  try {
    replay = choice.blaming(() => runReplay(witness, budget, choice.subject));
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    if (flags.json) printJson(replayResultOf(witness, cutShort(error)));
    else print(`inconclusive: ${cutShort(error).reason}`);
    return EXIT.inconclusive;
  }
  if (flags.json) printJson(replayResultOf(witness, replay));
  else print(report(replay, choice.cite));
  if (flags.out !== undefined) lazy.save().saveWitness(flags.out, replay.ok ? replay : undefined);
  return replay.ok ? EXIT.ok : EXIT.failed;
}
