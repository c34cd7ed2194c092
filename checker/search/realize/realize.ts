/** From a source of plans to a real execution: seeded search, then a tie-free form, shrinking and simple times. */
import { serverCount } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import { climb } from './climb';
import type { PlanSource } from './climb';
import { Dice } from './dice';
import { EFFORT, Effort } from './effort';
import { gridStep, onGrid } from './grid';
import type { Goal } from './play';
import { Proposer } from './propose';
import type { Suspicion } from './propose';
import { shrinkLies, shrinkPlan, shrinkRoughly } from './shrink';
import type { Found } from './shrink';
import { movedTo, simplified } from './simplify';
import { FEW_SERVERS, expanded } from './stand-ins';
import { huntUntied, untied } from './untie';

export interface Realized extends Found {
  /** Whether shrinking ran until nothing more could be taken away. */
  readonly minimal: boolean;
}

/** One search. */
export interface Attempt {
  readonly system: System;
  readonly source: PlanSource;
  readonly goal: Goal;
  /** Its effort. */
  readonly events: number;
  /** Where `system` has slower agents on a coarser grid, the system that the execution must be of. */
  readonly real?: System;
}

/** However large the executions are, a search plays this many. */
const LEAST_PLAYS = 6;

/** The execution on a grid that fits the real Δ. */
function atRealDwell(found: Found, real: System, effort: Effort): Found | undefined {
  const step = gridStep(real);
  const least = step * Math.ceil(found.system.resolution / step);
  const grids = [least, 2 * least].filter((ticks) => !found.plan.tieFree || ticks % 2 === 0);
  for (const ticks of grids) {
    const moved = movedTo(found, onGrid(real, ticks), effort);
    if (moved) return moved;
  }
  return undefined;
}

export function pursue(
  { system, source, goal, events, real }: Attempt,
  budget: Budget,
): Realized | undefined {
  const effort = (amount: number, plays = 0): Effort => new Effort(amount, goal, budget, plays);
  const searching = effort(events, LEAST_PLAYS);
  const first = climb(source, searching, (plan) => {
    const played = searching.play(system, plan);
    return played.bad ? { system, plan, played } : played.margin;
  });
  if (!first) return undefined;
  const [shrinking, sparing, untying] = [EFFORT.shrink, EFFORT.shrink, EFFORT.untie].map((one) =>
    effort(one),
  );
  const coarse = shrinkRoughly(first, effort(EFFORT.shrink / 2).retry(first));
  const fine = untied(coarse, untying) ?? untied(first, untying) ?? huntUntied(system, source, untying);
  const shrunk = (found: Found): Found => shrinkPlan(found, shrinking.retry(found));
  const simplifying = effort(EFFORT.simplify);
  let best = shrunk(simplified(fine ?? coarse, simplifying));
  best = shrunk(simplified(best, simplifying));
  if (real) {
    const moved =
      atRealDwell(best, real, effort(EFFORT.search)) ?? atRealDwell(first, real, effort(EFFORT.search));
    if (!moved) return undefined;
    best = moved;
  }
  if (best.system.weights && serverCount(best.system) <= FEW_SERVERS) {
    const named = expanded(best.system, best.plan);
    const all = effort(Infinity).retry({ ...best, ...named })(named.plan);
    if (all) best = shrunk(all);
  }
  return { ...shrinkLies(best, sparing.retry(best)), minimal: !shrinking.spent && !sparing.spent };
}

/** `events` is the effort of the search. Nothing is returned if it finds no bad read of the kind that is feared. */
export function realize(
  system: System,
  lead: Suspicion,
  events: number,
  budget: Budget,
): Realized | undefined {
  return pursue({ system, source: new Proposer(system, lead, new Dice(1)), goal: lead.fear, events }, budget);
}
