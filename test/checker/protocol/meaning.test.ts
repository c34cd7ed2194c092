/** A file gets the verdict of the protocol that it spells out. */
import { expect, test } from 'vitest';
import { compileProtocolSource } from '../../../checker/protocol/load/compile';
import { evaluateProtocol } from '../../../checker/protocol/load/evaluate';
import { customSubject, systemOf } from '../../../checker/protocol/subject';
import { check, replay } from '../../../library';
import { duration } from '../../../model/time';
import { edited } from '../../support/protocol-text';

const load = (...edits: string[]) => evaluateProtocol(compileProtocolSource(edited(...edits), 'my.ts'));
const system = (...edits: string[]) =>
  systemOf(customSubject(load(...edits)), { n: 7, f: 1, dwell: duration(1) });

test('a round named by an integer does not take the place of the read', () => {
  const text = edited('quorum: enough', 'quorum: 1').replaceAll("'repair'", "'0'").replace('repair:', "'0':");
  const protocol = evaluateProtocol(compileProtocolSource(text));
  const { verdict, witness } = check({ protocol, n: 7 });
  expect(verdict).toBe('violated');
  expect(replay(witness, { protocol }).ok).toBe(true);
});

test('timers keep the order in which they are written, integers among them', () => {
  const timers = "timers: () => ({ z: { after: 1 }, '2': { after: 1 }, '1': { after: 1 } }), onRequest";
  expect(system('onRequest', timers)).toMatchObject({
    timers: [{ name: 'z' }, { name: '2' }, { name: '1' }],
    warnings: [],
  });
});

test.each(['1.99999999', "'1.99999999'", 'duration(2).sub(1e-8)', 'dwell.mul(2.00000001)', '1e-300'])(
  'a wait of %s is not rounded',
  (wait) => {
    const edits = [
      'enough: ',
      `wait: duration(${wait}), enough: `,
      '({ enough })',
      '({ enough, wait })',
      'wait: 2',
      'wait',
    ];
    expect(() => system(...edits)).toThrow(
      /ticks per δ, and the limit is 1000. The finest is the wait of read/,
    );
  },
);

test('an unknown key leaves the verdict as it is, and is named', () => {
  const edits = ['tagged: true', 'tagged: true, hurry: true'];
  expect(system(...edits).warnings).toEqual([
    'rounds: the round read has the unknown key hurry, which is ignored.',
  ]);
  expect(check({ protocol: load(...edits), n: 7 }).verdict).toBe('valid');
});

test('so does a writer that has no other key', () => {
  expect(system('rounds:', 'writer: () => ({ hurry: true }), rounds:').warnings).toEqual([
    'writer: the writer has the unknown key hurry, which is ignored.',
  ]);
});

test('the library reads the numbers of its options exactly, and takes moves', () => {
  expect(() => check({ n: 7, model: 'cam', dwell: 1.9999999999999 })).toThrow(/ticks per δ/);
  expect(check({ n: 3, protocol: 'cum', set: { life: 13 / 3 }, timeout: 0.01 }).config.set).toEqual({
    life: '13/3',
  });
  expect(() => check({ n: 7, protocol: 'cam-sync', moves: 'unsync' })).toThrow(/unsynchronized/);
});

test('the library names a declaration that does not end', () => {
  const spin = () => {
    for (;;);
  };
  const protocol = { ...load(), rounds: spin };
  expect(check({ protocol, n: 7, timeout: 0.05 }).reason).toContain('inside the declaration rounds');
});
