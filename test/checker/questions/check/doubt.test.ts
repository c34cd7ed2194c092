import { expect, test } from 'vitest';
import { memoryCeiling } from '../../../../checker/base/memory';
import { explainDoubt } from '../../../../checker/questions/check/doubt';
import { counter, pairs } from '../../../../model/authoring';
import { refine } from '../../../../model/system';
import { sampleSystem } from '../../../model/sample';

const progress = { states: 5, queue: 1, depth: 2 };
const advice = (cut: object, search?: string, system = sampleSystem()) =>
  explainDoubt({ cause: 'timeout', progress: { ...progress, search }, ...cut }, system).join(' ');

test('a method or a resolution is suggested only where it would change something', () => {
  const fine = refine(sampleSystem(), 3);
  expect(advice({}, 'placements')).toContain('--method windows');
  expect(advice({}, 'windows', fine)).toContain('--resolution, down to 2');
  expect(advice({}, 'windows')).not.toMatch(/--method|--resolution/);
  expect(advice({}, 'contract', fine)).not.toMatch(/--method|--resolution/);
  expect(advice({}, undefined, fine)).not.toMatch(/--method|--resolution|declarations/);
});

test('more memory is suggested only if it can be had', () => {
  const most = memoryCeiling();
  expect(advice({ cause: 'memory', memory: 50 })).toContain(`more --memory, up to ${most}`);
  expect(advice({ cause: 'memory' })).not.toContain('--memory');
  const capped = advice({ cause: 'memory', memory: most + 1 });
  expect(capped).toContain(`--memory ${most + 1} is capped`);
  expect(capped).not.toContain('more --memory');
});

test.each([
  ['the field hits', { state: () => ({ V: pairs(), few: counter(3), hits: counter(500) }) }],
  ['the timer slow', { timers: () => ({ quick: { every: 1 }, slow: { after: 90 } }) }],
  [
    'the round many',
    {
      rounds: () => ({
        read: { wait: 20, quorum: 1, tagged: true },
        many: { wait: 2, quorum: 1, tagged: true, overlap: 5 },
      }),
    },
  ],
])('%s is named as what multiplies the states', (name, changes) => {
  expect(advice({}, 'windows', sampleSystem(changes))).toContain(`${name} multiplies the states most`);
});
