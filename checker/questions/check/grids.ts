/** The verdict of the searches that run on a grid of time. */
import { refine } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import { LIMITS } from '../../base/limits';
import type { Subject } from '../../protocol/subject';
import type { Alarm } from '../../search/explore/alarm';
import { exploreCarefully } from '../../search/explore/explore';
import type { Coverage, Method } from '../../search/explore/explore';
import { realizeAny, violationOf, withOtherFear } from '../../search/realize/violation';
import type { Violation } from '../../search/realize/violation';
import type { Doubt } from './doubt';

export interface GridQuestion {
  readonly subject: Subject;
  /** On the first grid to search. */
  readonly system: System;
  /** Whether finer grids are searched too. */
  readonly finer: boolean;
  /** Left out, it is chosen by the size of the instance. */
  readonly method?: Method;
  /** The bad read that a failed contract points to. */
  readonly fear?: Alarm['fear'];
  /** Hears of each alarm, for the case that a limit is hit before it is settled. Its ticks are those of `grid`. */
  readonly onAlarm?: (alarm: Alarm, grid: System) => void;
}

/** One run of the explorer. */
export interface Explored {
  readonly method: Method;
  readonly coverage: Coverage;
  readonly resolution: number;
}

export type GridFinding =
  /** Every grid was exhausted. The first grid comes first. */
  | { readonly verdict: 'valid'; readonly grids: readonly Explored[] }
  /** `explored` is the run whose alarm led to the execution, if one did. */
  | ({ readonly verdict: 'violated'; readonly explored?: Explored } & Violation)
  | { readonly verdict: 'inconclusive'; readonly doubt: Doubt; readonly explored?: Explored };

const PLACEABLE_SERVERS = 40;

/** Placements where they are quick. Elsewhere windows, and placements only to settle an alarm that is not real. */
export function methodsFor({ n, f, resolution, dwell }: System): Method[] {
  if (n > PLACEABLE_SERVERS || f > 2) return ['windows'];
  return f <= 1 && resolution <= 2 && dwell >= resolution ? ['placements'] : ['windows', 'placements'];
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

function searchGrid(
  question: GridQuestion,
  system: System,
  methods: readonly Method[],
  budget: Budget,
): GridFinding {
  const [method, ...others] = methods;
  const { alarm, coverage } = exploreCarefully(system, method, budget);
  const explored = { method, coverage, resolution: system.resolution };
  if (!alarm) {
    const missing = vacuity(system, coverage);
    return missing
      ? { verdict: 'inconclusive', doubt: { cause: 'vacuous', missing }, explored }
      : { verdict: 'valid', grids: [explored] };
  }
  question.onAlarm?.(alarm, system);
  if (system.n > LIMITS.executionServers)
    return { verdict: 'inconclusive', doubt: { cause: 'size', alarm }, explored };
  const { progress } = budget;
  const alarms = withOtherFear(system, alarm, budget);
  budget.progress = progress;
  const found = realizeAny(system, alarms, others.length === 0, budget);
  if (found) return { verdict: 'violated', explored, ...violationOf(question.subject, found, budget) };
  if (others.length > 0) return searchGrid(question, system, others, budget);
  return { verdict: 'inconclusive', doubt: { cause: 'alarm', alarm }, explored };
}

/** Throws `OutOfBudget` if it is cut short. */
export function searchGrids(question: GridQuestion, budget: Budget): GridFinding {
  const grids: Explored[] = [];
  for (const factor of question.finer ? [1, 2, 3] : [1]) {
    const system = refine(question.system, factor);
    const finding = searchGrid(
      question,
      system,
      question.method ? [question.method] : methodsFor(system),
      budget,
    );
    if (finding.verdict !== 'valid') return finding;
    grids.push(...finding.grids);
  }
  return { verdict: 'valid', grids };
}

/** A short search for a real execution near this alarm. */
export function glanceAt(
  subject: Subject,
  system: System,
  alarm: Alarm,
  budget: Budget,
): Violation | undefined {
  const found = system.n > LIMITS.executionServers ? undefined : realizeAny(system, [alarm], false, budget);
  return found && violationOf(subject, found, budget);
}
