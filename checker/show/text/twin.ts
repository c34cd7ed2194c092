import { witnessSetting } from '../../search/twin/compose';
import type { LeastServers, OpenCause, Refutation, TwinResult } from '../../search/twin/result';
import type { TwinSetting } from '../../search/twin/setting';
import type { TwinWitness } from '../../witness/format/twin';
import { assumptionsOf } from './twin-assumptions';
import { drawTwin } from './twin-diagram';
import { ruledOut, showSetting, wrap } from './text';
import { counted } from '../../base/words';

const OPEN_CAUSES: Readonly<Record<OpenCause, string>> = {
  gap: 'Copies of a one-agent twin do not reach that far, and counting does not rule a twin out. With f = 1 the search decides.',
  steps: 'The search reached its limit of steps. Try a shorter read or a coarser resolution.',
  timeout: 'The search ran out of time. Try a longer timeout.',
  memory: 'The search ran out of memory. Try a shorter read or a coarser resolution.',
  interrupt: 'The search was interrupted.',
};

/** The verdict `impossible`. Given the bound in the same setting, it also says how many servers it takes. */
export function reportImpossible(
  witness: TwinWitness,
  bound?: LeastServers,
  headline = ruledOut(witness),
): string {
  const { setting } = witness;
  const start = 'moves' in setting ? 'The read starts at time 0, and no' : 'No';
  return [
    wrap(`impossible: ${headline}`) + `\n${wrap(`(${showSetting(setting)})`)}`,
    wrap(`Here are two executions that a reader cannot tell apart: a twin. ${start} write is under way.`),
    drawTwin(witness),
    wrap(
      'Each reply is true in one execution and forged in the other; a silent server is faulty, or its reply ' +
        'comes too late. The reader gets the same values from the same servers at the same times. It must ' +
        'return 0 on the left and 1 on the right, so any answer is wrong in one of them.',
    ),
    ['Assumptions', ...assumptionsOf(witness).map((point) => wrap(point, '  - '))].join('\n'),
    ...(bound ? [wrap(serversNeeded(bound))] : []),
  ].join('\n\n');
}

/** The answer to "is there a twin on n servers?". */
export function reportTwinResult(
  setting: TwinSetting,
  n: number,
  result: TwinResult,
  bound?: LeastServers,
): string {
  const instance = `n = ${n} and f = ${setting.f}\n${wrap(`(${showSetting(witnessSetting(setting))})`)}`;
  switch (result.kind) {
    case 'twin':
      return reportImpossible(result.witness, bound);
    case 'none':
      return [
        `no twin exists with ${instance}`,
        wrap(
          `${explainRefutation(setting, result.refutation)} That alone does not show that a protocol exists.`,
        ),
      ].join('\n\n');
    case 'unknown':
      return `inconclusive: there may be a twin with ${instance}\n\n${wrap(explainOpen(result.cause))}`;
  }
}

export function explainRefutation({ f, resolution }: TwinSetting, refutation: Refutation): string {
  if (f === 0) return 'With no agent, every server answers truly.';
  if (refutation.method === 'search') {
    return (
      `The search was exhausted at ${counted(resolution, 'tick')} per δ: counting left ` +
      `${counted(refutation.pairs, 'pair')} of the agent's schedules, and no choice of servers makes one a twin.`
    );
  }
  return (
    'A twin must hide or forge two true replies for each server, one for each value. In the best of all ' +
    `its schedules (${counted(refutation.stays, 'stay')} enumerated) an agent does that for ` +
    `${refutation.perAgent}, so two executions of ${counted(f, 'agent')} cover at most ` +
    `${counted(f * refutation.perAgent, 'server')}.`
  );
}

export function explainOpen(cause: OpenCause): string {
  return OPEN_CAUSES[cause];
}

function serversNeeded(bound: LeastServers): string {
  if (bound.kind === 'exact')
    return `It takes at least ${bound.minServers} servers: the least n with no twin.`;
  const limit = bound.atMost === undefined ? '' : `; from ${bound.atMost} on there is no twin`;
  return `It takes at least ${counted(bound.atLeast, 'server')}${limit}.`;
}
