import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WRITER } from '../../model/messages';
import { step } from '../../model/step';
import { STYLES, randomRun, readsIn } from '../support/adversary';
import { PATIENCE, runs } from '../support/soak';
import { shippedSystem } from '../support/systems';
import type { Instance } from '../support/systems';
import { zooSystem } from '../support/zoo';

/** Fails on a run with a bad read. `tally` counts the reads. */
function regularity(name: string, instance: Instance, tally = { reads: 0, besideWrite: 0 }) {
  const system = shippedSystem(name, instance);
  return fc.property(fc.noBias(fc.nat()), fc.constantFrom(...STYLES), (seed, style) => {
    for (const { judgement, allowed } of readsIn(randomRun(system, seed, style, 12 * system.resolution))) {
      if (judgement !== 'regular') throw new Error(judgement);
      tally.reads++;
      if (allowed.length > 1) tally.besideWrite++;
    }
  });
}

describe('a random adversary', PATIENCE, () => {
  it.each<[string, Instance, number]>([
    ['cam', { n: 7 }, 25],
    ['cam', { n: 5, dwell: 2 }, 25],
    ['cam', { n: 9, f: 2, dwell: 2 }, 10],
    ['cam', { n: 11, dwell: '1/2' }, 10],
    ['cum', { n: 13 }, 5],
    ['cum', { n: 8, dwell: 2 }, 10],
    ['cum-fast', { n: 11 }, 5],
    ['cam-sync', { n: 5, dwell: 2 }, 10],
    ['cam-gossip', { n: 6, dwell: '3/2' }, 3],
    ['cum-gossip', { n: 6, dwell: 2 }, 3],
  ])('finds only regular reads in %s at %j', (name, instance, count) => {
    const tally = { reads: 0, besideWrite: 0 };
    fc.assert(regularity(name, instance, tally), runs(count));
    expect(tally.besideWrite).toBeGreaterThan(0);
    expect(tally.reads).toBeGreaterThan(tally.besideWrite);
  });

  it.each<[string, Instance, string]>([
    ['cam', { n: 7, set: { reply: '3' } }, 'forged value'],
    ['cam', { n: 6 }, 'no value'],
    ['cam', { n: 7, set: { pushOnRecovery: 'false' } }, 'no value'],
    ['cum', { n: 8, dwell: 2, set: { echo: '2' } }, 'forged value'],
  ])('breaks %s at %j: %s', (name, instance, judgement) => {
    const { errorInstance } = fc.check(regularity(name, instance), runs(300));
    expect(errorInstance).toEqual(new Error(judgement));
  });

  it('takes every kind of step, and forges every kind of message', () => {
    const run = [1, 2, 3, 4, 5, 6].flatMap((seed) =>
      randomRun(shippedSystem('cam-paper', { n: 4 }), seed, STYLES[seed % 2], 30),
    );
    const forged = run.flatMap(({ action }) => (action.do === 'forge' ? action.messages : []));
    expect(new Set(run.map(({ action }) => action.do))).toEqual(
      new Set(['move', 'forge', 'deliver', 'fire', 'write', 'read', 'crash', 'tick']),
    );
    expect(new Set(forged.map(({ body }) => body.type))).toEqual(
      new Set(['write', 'request', 'reply', 'forward', 'ack', 'retract']),
    );
  });
});

it('the random protocols use every optional part of the model, and a write is cut short', () => {
  const systems = Array.from({ length: 40 }, (_, seed) => zooSystem(seed));
  const used = systems.flatMap((system, seed) => [
    system.moves,
    system.rounds.some(({ listens }) => listens) && 'listens',
    system.timers.some(({ common }) => common) && 'common timer',
    system.writer.waitsForMove && 'waits',
    system.writer.repeatsEvery !== null &&
      randomRun(system, seed, 'extreme', 6).some(
        ({ before, world }) => before.writeEnds !== null && world.crashed.includes(WRITER),
      ) &&
      'cut short',
  ]);
  expect(new Set(used.filter(Boolean))).toEqual(
    new Set(['sync', 'unsync', 'listens', 'common timer', 'waits', 'cut short']),
  );
});

function deepFreeze(value: unknown): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
}

it('the step function changes neither its world nor its action, and repeats itself', PATIENCE, () => {
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const system = zooSystem(seed);
    for (const { before, action, world, events } of randomRun(system, seed, 'uniform', 6)) {
      deepFreeze([before, action]);
      expect(JSON.stringify(step(system, before, action))).toBe(JSON.stringify({ world, events }));
    }
  });
  fc.assert(property, runs(10));
});
