import { describe, expect, it } from 'vitest';
import { Budget } from '../../../../checker/base/budget';
import { curingTime } from '../../../../checker/search/explore/curing';
import { instantiate } from '../../../../model/system';
import { scaleOf, shippedSystem } from '../../../support/systems';

describe('the measured curing time', () => {
  it.each([
    ['cam', {}, 2],
    ['cum', {}, 4],
    ['cum-fast', {}, 3],
    ['cum', { life: '6' }, 6],
  ])('of %s with %j is %iδ, on any grid', (name, set, cure) => {
    for (const resolution of [1, 2, 3]) {
      expect(curingTime(shippedSystem(name, { n: 13, set, resolution }), new Budget())).toBe(
        cure * resolution,
      );
    }
  });

  it.each([
    ['never forgets its junk', 'onCured'],
    ['never adopts what its round found', 'onRoundEnd'],
  ])('does not exist for a server that %s', (_what, handler) => {
    const { protocol } = shippedSystem('cam', { n: 7 });
    const system = instantiate({ ...protocol, [handler]: () => ({}) }, scaleOf({ n: 7 }));
    expect(curingTime(system, new Budget())).toBeUndefined();
  });
});
