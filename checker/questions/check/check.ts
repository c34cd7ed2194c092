/** Is the register valid with n servers? */
import type { System } from '../../../model/system';
import { OutOfBudget } from '../../base/budget';
import type { Budget } from '../../base/budget';
import type { Alarm } from '../../search/explore/alarm';
import { replayTwin } from '../../witness/replay/twin';
import { systemOf } from '../../protocol/subject';
import { findTwin, leastServers, makeSetting } from '../../search/twin/bound';
import { curingOf, shippedCuring } from './curing';
import type { Curing, Finding, CheckOutcome } from './outcome';
import { searchGrids } from './grids';
import type { Request } from './request';

function twinFinding({ n, f, dwell, resolution, subject }: Request, budget: Budget): Finding | undefined {
  const setting = makeSetting({ model: subject.protocol.model, f, dwell, resolution });
  const twin = findTwin(setting, n, budget);
  if (twin.kind !== 'twin') return undefined;
  const replayed = replayTwin(twin.witness);
  if (!replayed.ok) throw new Error(`a twin that was just found does not replay: ${replayed.reason}`);
  return { verdict: 'impossible', witness: twin.witness, bound: leastServers(setting, budget) };
}

/** What is known so far, for the case that a limit is hit. */
interface Notes {
  system?: System;
  alarm?: Alarm;
  curing: readonly Curing[];
}

export function runCheck(request: Request, budget: Budget): CheckOutcome {
  const notes: Notes = { curing: [] };
  const decide = (): Finding => {
    const { subject } = request;
    const system = (notes.system = systemOf(subject, request, request.resolution));
    const twin = request.twinFirst ? twinFinding(request, budget) : undefined;
    notes.curing = twin
      ? shippedCuring(subject.protocol.model, request, budget)
      : [curingOf(subject, request, budget)];
    const onAlarm = (alarm: Alarm): void => void (notes.alarm = alarm);
    return (
      twin ??
      searchGrids(
        { subject, system, finer: request.resolution === undefined, method: request.method, onAlarm },
        budget,
      )
    );
  };
  let finding: Finding;
  try {
    finding = budget.guard(decide);
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    const handler = error.limit === 'timeout' ? budget.running : undefined;
    finding = {
      verdict: 'inconclusive',
      doubt: { cause: error.limit, progress: budget.progress, alarm: notes.alarm, handler },
    };
  }
  return { ...finding, request, system: notes.system, curing: notes.curing };
}
