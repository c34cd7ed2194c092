/** Is the register valid with n servers? */
import type { System } from '../../../model/system';
import { OutOfBudget } from '../../base/budget';
import type { Budget } from '../../base/budget';
import type { Alarm } from '../../search/explore/alarm';
import { exploreCarefully } from '../../search/explore/explore';
import type { Coverage, Method } from '../../search/explore/explore';
import { LIMITS } from '../../base/limits';
import { replayTwin } from '../../witness/replay/twin';
import { systemOf } from '../../protocol/subject';
import { findTwin, leastServers, makeSetting } from '../../search/twin/bound';
import { curingOf, shippedCuring } from './curing';
import type { Curing, Finding, CheckOutcome } from './outcome';
import type { Request } from './request';
import { realizeAny, violationOf, withOtherFear } from '../../search/realize/violation';

const PLACEABLE_SERVERS = 40;

/** Placements where they are quick. Elsewhere windows, and placements only to settle an alarm that is not real. */
export function methodsFor({ n, f, resolution, dwell }: System, windowsFirst = false): Method[] {
  if (n > PLACEABLE_SERVERS || f > 2) return ['windows'];
  const quick = f <= 1 && resolution <= 2 && dwell >= resolution;
  return quick && !windowsFirst ? ['placements'] : ['windows', 'placements'];
}

/** What a search that raised no alarm never saw, if that makes it prove nothing. */
export function vacuity(
  { f }: System,
  { reads, readsBesideWrite, maintenanceRan }: Coverage,
): string | undefined {
  if (reads === 0) return 'no read completed';
  if (readsBesideWrite === 0) return 'no read ran beside a write';
  return maintenanceRan || f === 0 ? undefined : 'no maintenance round ever brought a server a value';
}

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

function explorerFinding(
  request: Request,
  system: System,
  methods: readonly Method[],
  notes: Notes,
  budget: Budget,
): Finding {
  const [method, ...others] = methods;
  const { alarm, coverage } = exploreCarefully(system, method, budget);
  const explored = { method, coverage };
  if (!alarm) {
    const missing = vacuity(system, coverage);
    return missing
      ? { verdict: 'inconclusive', doubt: { cause: 'vacuous', missing }, ...explored }
      : { verdict: 'valid', ...explored };
  }
  notes.alarm = alarm;
  if (system.n > LIMITS.executionServers)
    return { verdict: 'inconclusive', doubt: { cause: 'size', alarm }, ...explored };
  const { progress } = budget;
  const alarms = withOtherFear(system, alarm, budget);
  budget.progress = progress;
  const found = realizeAny(system, alarms, others.length === 0, budget);
  if (found) return { verdict: 'violated', ...explored, ...violationOf(request.subject, found, budget) };
  if (others.length > 0) return explorerFinding(request, system, others, notes, budget);
  return { verdict: 'inconclusive', doubt: { cause: 'alarm', alarm }, ...explored };
}

/** `windowsFirst` tries the cheaper method first even on a small instance. */
export function runCheck(request: Request, budget: Budget, windowsFirst = false): CheckOutcome {
  const notes: Notes = { curing: [] };
  const decide = (): Finding => {
    const { subject } = request;
    const system = (notes.system = systemOf(subject, request, request.resolution));
    const twin = request.twinFirst ? twinFinding(request, budget) : undefined;
    notes.curing = twin
      ? shippedCuring(subject.protocol.model, request, budget)
      : [curingOf(subject, request, budget)];
    const methods = request.method ? [request.method] : methodsFor(system, windowsFirst);
    return twin ?? explorerFinding(request, system, methods, notes, budget);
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
