/** Turns an alarm into a real execution: seeded search near the alarm, then a tie-free form, then shrinking. */
import { refine } from '../../model/system';
import type { System } from '../../model/system';
import type { Budget } from '../budget';
import type { Alarm } from '../explore/alarm';
import { tiesIn } from '../replay/ties';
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
function* hunt(system: System, alarm: Alarm, effort: Effort, dice: Dice): Generator<Found> {
  const proposer = new Proposer(system, alarm, dice);
  while (!effort.spent) {
    let best: Found | undefined;
    for (let tries = 0; tries < 2 * CLIMB && !effort.spent; tries++) {
      const plan = best && tries >= CLIMB ? proposer.near(best.plan) : proposer.fresh();
      const played = effort.play(system, plan);
      if (played.bad) yield { system, plan, played };
      else if (!best || played.margin <= best.played.margin) best = { system, plan, played };
    }
  }
}

/** The same plan on a finer grid, with moves and writes a little off the timers and the reads. */
function untied(found: Found, effort: Effort): Found | undefined {
  for (const factor of FACTORS) {
    const system = refine(found.system, factor);
    const fine = { ...scaled(found.plan, factor), tieFree: true };
    const retry = effort.retry({ ...found, system });
    for (const moves of [-2, 2]) {
      for (const writes of fine.writes.length > 0 ? [-2, 0, 2, -4, 4] : [0]) {
        const plan = shifted(system, fine, {
          ...allBy(factor),
          moves: factor + moves,
          writes: factor + writes,
        });
        const result = plan && retry(plan);
        if (result) return result;
      }
    }
  }
  return undefined;
}

export interface Realized extends Found {
  /** Whether shrinking ran until nothing more could be taken away. */
  readonly minimal: boolean;
}

/** `events` is the effort of the search. Nothing is returned if it finds no bad read of the kind that is feared. */
export function realize(system: System, alarm: Alarm, events: number, budget: Budget): Realized | undefined {
  const effort = (amount: number): Effort => new Effort(amount, alarm.fear, budget);
  const dice = new Dice(1);
  const [first] = hunt(system, alarm, new Effort(events, alarm.fear, budget, LEAST_PLAYS), dice);
  if (!first) return undefined;
  const shrinking = effort(EFFORT.shrink);
  const coarse = shrinkRoughly(first, shrinking.retry(first));
  const untying = effort(EFFORT.untie);
  let fine = untied(coarse, untying) ?? untied(first, untying);
  for (const other of fine ? [] : hunt(system, alarm, untying, dice)) {
    fine = untied(other, untying);
    if (fine) break;
  }
  const chosen = fine ?? coarse;
  const small = shrinkPlan(chosen, shrinking.retry(chosen));
  return { ...shrinkLies(small, shrinking.retry(small)), minimal: !shrinking.spent };
}
