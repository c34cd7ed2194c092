/** Turns an alarm into a real execution: seeded search near the alarm, then a tie-free form, then shrinking. */
import { refine } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import type { Alarm } from '../explore/alarm';
import { tiesIn } from '../../witness/replay/ties';
import { Dice } from './dice';
import type { Plan } from './plan';
import { play } from './play';
import type { Goal, Played } from './play';
import { Proposer } from './propose';
import { allBy, scaled, shifted } from './retime';
import { shrinkLies, shrinkPlan, shrinkRoughly } from './shrink';
import type { Found, Retry } from './shrink';

/** Effort is counted in events played and not in seconds, so that the result does not depend on the machine. */
export const EFFORT = { glance: 1_200_000, search: 12_000_000, untie: 2_000_000, shrink: 10_000_000 };
/** However large the executions are, a search plays this many. */
const LEAST_PLAYS = 12;
/** Fine ticks to a coarse one. They leave room for timers, moves and arrivals on ticks of their own. */
const FACTORS = [4, 8];
const CLIMB = 40;

class Effort {
  private plays = 0;

  constructor(
    private events: number,
    private readonly goal: Goal,
    private readonly budget: Budget,
    private readonly leastPlays = 0,
  ) {}

  get spent(): boolean {
    return this.events <= 0 && this.plays >= this.leastPlays;
  }

  play(system: System, plan: Plan): Played {
    const played = play(system, plan, this.goal, this.budget);
    this.events -= played.events.length + 10 * played.actions.length;
    this.plays++;
    return played;
  }

  /** Accepts plans with the same fault as `found`, and no tie if it has none. */
  retry({ system, played: { bad } }: Found): Retry {
    return (plan) => {
      if (this.spent) return undefined;
      const played = this.play(system, plan);
      if (!played.bad || played.bad.judgement !== bad?.judgement) return undefined;
      return plan.tieFree && tiesIn(system, played.events).length > 0 ? undefined : { system, plan, played };
    };
  }
}

/** Fresh draws, with a short climb from the one that came nearest. */
function hunt(
  proposer: Proposer,
  effort: Effort,
  attempt: (plan: Plan) => Found | number,
): Found | undefined {
  while (!effort.spent) {
    let best: Plan | undefined;
    let least = Infinity;
    for (let tries = 0; tries < 2 * CLIMB && !effort.spent; tries++) {
      const plan = best && tries >= CLIMB ? proposer.near(best) : proposer.fresh();
      const result = attempt(plan);
      if (typeof result !== 'number') return result;
      if (result <= least) [best, least] = [plan, result];
    }
  }
  return undefined;
}

/** The same plan on a grid `factor` times as fine, with moves and writes some ticks off the timers and the reads. */
function refined(fine: System, plan: Plan, factor: number, moves: number, writes: number): Plan | undefined {
  const offsets = { ...allBy(factor), moves: factor + moves, writes: factor + writes };
  return shifted(fine, { ...scaled(plan, factor), tieFree: true }, offsets);
}

function untied(found: Found, effort: Effort): Found | undefined {
  for (const factor of FACTORS) {
    const system = refine(found.system, factor);
    const retry = effort.retry({ ...found, system });
    for (const moves of [-2, 2]) {
      for (const writes of found.plan.writes.length > 0 ? [-2, 0, 2, -4, 4] : [0]) {
        const plan = refined(system, found.plan, factor, moves, writes);
        const result = plan && retry(plan);
        if (result) return result;
      }
    }
  }
  return undefined;
}

/** Searches afresh among tie-free plans, for when the plan that was found really needs its tie. */
function huntUntied(found: Found, proposer: Proposer, effort: Effort): Found | undefined {
  const factor = Math.max(...FACTORS);
  const system = refine(found.system, factor);
  return hunt(proposer, effort, (coarse) => {
    const plan = refined(system, coarse, factor, -2, -2);
    if (!plan) return Infinity;
    const played = effort.play(system, plan);
    return played.bad && tiesIn(system, played.events).length === 0
      ? { system, plan, played }
      : played.margin;
  });
}

export interface Realized extends Found {
  /** Whether shrinking ran until nothing more could be taken away. */
  readonly minimal: boolean;
}

/** `events` is the effort of the search. Nothing is returned if it finds no bad read of the kind that is feared. */
export function realize(system: System, alarm: Alarm, events: number, budget: Budget): Realized | undefined {
  const effort = (amount: number): Effort => new Effort(amount, alarm.fear, budget);
  const proposer = new Proposer(system, alarm, new Dice(1));
  const searching = new Effort(events, alarm.fear, budget, LEAST_PLAYS);
  const first = hunt(proposer, searching, (plan) => {
    const played = searching.play(system, plan);
    return played.bad ? { system, plan, played } : played.margin;
  });
  if (!first) return undefined;
  const shrinking = effort(EFFORT.shrink);
  const coarse = shrinkRoughly(first, shrinking.retry(first));
  const untying = effort(EFFORT.untie);
  const fine = untied(coarse, untying) ?? untied(first, untying) ?? huntUntied(first, proposer, untying);
  const chosen = fine ?? coarse;
  const small = shrinkPlan(chosen, shrinking.retry(chosen));
  return { ...shrinkLies(small, shrinking.retry(small)), minimal: !shrinking.spent };
}
