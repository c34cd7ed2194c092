/** Which searches for an execution are made, and in what order: the cheap ones, and those with simple results, first. */
import { refine } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import { Dice } from './dice';
import { EFFORT } from './effort';
import { longestLength, withSlowerAgents } from './grid';
import { Histories, countsUpTo } from './histories';
import { Proposer } from './propose';
import type { Suspicion } from './propose';
import { pursue } from './realize';
import type { Attempt, Realized } from './realize';
import { FEW_SERVERS, standInsFor } from './stand-ins';

function near(system: System, lead: Suspicion, events: number, seed = 1): Attempt {
  // An alarm names real servers.
  const source = new Proposer(system, system.weights ? { ...lead, stays: [] } : lead, new Dice(seed));
  return { system, source, goal: lead.fear, events };
}

const long = (system: System, events: number): Attempt => ({
  system,
  source: new Histories(system, new Dice(1)),
  goal: 'no value',
  events,
});

/** Whether a server can tell a long history from a short one, by a scalar or by a long wait. */
const remembers = (system: System): boolean =>
  countsUpTo(system) > 2 || longestLength(system) > 6 * system.resolution;

/** Long histories, which begin without agents. */
export function* throughHistories(system: System): Generator<Attempt> {
  if (remembers(system)) yield long(standInsFor(system)[0], EFFORT.peek * Math.min(countsUpTo(system), 12));
}

/** A short search for each lead in turn. Only an agent can forge a value; any other fault is first tried without one. */
export function* glances(system: System, leads: readonly Suspicion[]): Generator<Attempt> {
  const [smallest] = standInsFor(system);
  for (const lead of leads) {
    if (lead.fear === 'no value') {
      const { source } = near({ ...smallest, f: 0 }, { ...lead, stays: [] }, 0);
      yield { system: smallest, source, goal: lead.fear, events: EFFORT.peek };
    }
    const both = smallest !== system && system.n <= FEW_SERVERS;
    yield near(smallest, lead, both ? EFFORT.glance / 3 : EFFORT.glance);
    if (both) yield near(system, lead, EFFORT.glance);
  }
}

function doubled({ fear, stays, writes, read }: Suspicion): Suspicion {
  return {
    fear,
    stays: stays?.map(({ server, arrive, leave }) => ({
      server,
      arrive: 2 * arrive,
      leave: leave === null ? null : 2 * leave,
    })),
    writes: writes?.map((at) => 2 * at),
    read: read && 2 * read,
  };
}

/** A long search for each lead, also with more stand-ins and on a grid twice as fine, and then long histories. */
export function* searches(system: System, leads: readonly Suspicion[]): Generator<Attempt> {
  const choices = standInsFor(system);
  for (const choice of choices)
    for (const lead of leads)
      yield near(choice, lead, EFFORT.search / (choice === system ? 1 : choices.length));
  for (const choice of new Set([choices[0], ...choices.filter((one) => one === system)]))
    for (const lead of leads) yield near(refine(choice, 2), doubled(lead), EFFORT.search / 2);
  yield long(choices[0], EFFORT.search / (remembers(system) ? 1 : 8));
}

/** With no alarm to go by. `scale` multiplies the effort of a glance, and seeds the draws. */
export function* blindly(system: System, fears: readonly Suspicion['fear'][], scale = 1): Generator<Attempt> {
  const [smallest] = standInsFor(system);
  const coarse = withSlowerAgents(smallest);
  for (const grid of [...coarse, smallest]) {
    const real = grid === smallest ? undefined : smallest;
    for (const fear of fears) {
      if (fear === 'no value') {
        const { source } = near({ ...grid, f: 0 }, { fear }, 0, scale);
        yield { system: grid, source, goal: fear, events: scale * EFFORT.peek, real };
      }
      yield { ...near(grid, { fear }, (scale * EFFORT.glance) / 2, scale), real };
    }
  }
}

/** The first execution that any of these finds. */
export function firstFound(budget: Budget, ...lists: readonly Iterable<Attempt>[]): Realized | undefined {
  for (const list of lists) {
    for (const attempt of list) {
      const found = pursue(attempt, budget);
      if (found) return found;
    }
  }
  return undefined;
}
