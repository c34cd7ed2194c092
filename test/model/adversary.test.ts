import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WRITER } from '../../model/messages';
import { step } from '../../model/step';
import { STYLES, randomRun } from '../support/adversary';
import { PATIENCE, runs } from '../support/soak';
import { shippedSystem } from '../support/systems';
import { zooSystem } from '../support/zoo';

describe('a random adversary', () => {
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
