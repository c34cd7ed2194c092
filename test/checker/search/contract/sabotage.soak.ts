/** Each fault would let the search prove too much. Planted in a copy, it must be caught by one of the other tests' oracles. */
import { expect, test } from 'vitest';
import type * as Contracts from '../../../../checker/search/contract/contract';
import type * as Counting from '../../../../checker/search/contract/counting';
import type * as Zones from '../../../../checker/search/contract/zone';
import { refine } from '../../../../model/system';
import { duration } from '../../../../model/time';
import { contractOf, registerSystem } from '../../../support/registers';
import { sabotaged } from '../../../support/sabotage';
import { shippedSystem } from '../../../support/systems';
import { EDGES } from './edges';
import { KNOWN, WITHOUT, windowsOf } from './known';
import { tryLoneServer } from './lone-server';
import { disagreement } from './points';

type Engine = typeof Contracts & typeof Counting & typeof Zones;

const FAULTS: [string, string, string, string][] = [
  ['a sum of bounds is always strict', 'zone.ts', 'a + b - ((a | b) & 1)', '(a & ~1) + (b & ~1)'],
  ['"at least" is "above"', 'zone.ts', 'upTo(-ticks)', 'lessThan(-ticks)'],
  ['time stops short of a limit', 'zone.ts', 'cells[i * size] = most', 'cells[i * size] = most & ~1'],
  ['a zone that touches a bound is empty', 'zone.ts', 'bound) < upTo(0)', 'bound) <= upTo(0)'],
  [
    'inclusion ignores strictness',
    'zone.ts',
    '< inner.cells[overlay[i + 1]]',
    '< (inner.cells[overlay[i + 1]] & ~1)',
  ],
  ['inclusion looks at half of the bounds', 'zone.ts', 'i += 2', 'i += 4'],
  [
    'a guard tightens no other bound',
    'zone.ts',
    'if (toB >= old[i * size + b]) continue;',
    'if (i !== a) continue;',
  ],
  [
    'a state stands for one with fewer facts',
    'reached.ts',
    'holds && !narrow.certain[i]',
    '!holds && narrow.certain[i]',
  ],
  [
    'a state stands for one that lies after its own timeout',
    'reached.ts',
    'hasTimeout(narrow.situation, timeout)',
    'timeout',
  ],
  ['scalars do not tell states apart', 'sketch.ts', 'return [scalars, timers', 'return [timers'],
  ['a union is clean if one part is', 'facts.ts', '(a & b & NO_JUNK) |', '((a | b) & NO_JUNK) |'],
  ['an intersection holds w if one part does', 'facts.ts', 'hasFact(a & b, HAS_W)', 'hasFact(a | b, HAS_W)'],
  ['junk never evicts w', 'facts.ts', 'hasFact(set, NO_JUNK) && count >= depth', 'count >= depth'],
  ['later writes never evict w', 'facts.ts', 'count >= depth', 'count >= depth - 1'],
  ['junk that is added again keeps its old expiry', 'facts.ts', '? junk : ZERO', '? junk : (junk ?? ZERO)'],
  ['a set is never empty', 'facts.ts', '&& guess()', '&& false'],
  ['a push of junk is no lie', 'server.ts', 'this.lies |= only(effect.kind)', 'this.lies |= 0'],
  ['a push needs no subscription', 'server.ts', "(effect.do === 'announce' || probe.subscribed)", 'true'],
  [
    'a tagged round hears announcements',
    'server.ts',
    "effect.do === 'announce' && this.system.rounds[effect.kind].tagged",
    'false',
  ],
  ['subscribers are never dropped', 'server.ts', 'subscribed: false }', 'subscribed: probe.subscribed }'],
  ['an old ACK cancels nothing', 'server.ts', '!unsubscribesOnAck(this.system)', 'true'],
  ['one round of its own abandons all planted ones', 'server.ts', 'ages.length < overlap ?', 'false ?'],
  [
    'planted rounds never end',
    'server.ts',
    'kind, quorum: NO_FACTS }], planted)',
    'kind, quorum: NO_FACTS }], 0)',
  ],
  [
    'planted rounds have no quorum',
    'server.ts',
    'quorum: facts | NOT_EMPTY',
    'quorum: facts | NO_JUNK | NOT_EMPTY',
  ],
  ['no round is ever abandoned', 'server.ts', '.slice(-overlap)', '.slice(0, overlap)'],
  [
    'setting a timer that runs does nothing',
    'server.ts',
    'with(effect.timer, ZERO)',
    'with(effect.timer, sketch.timers[effect.timer] ?? ZERO)',
  ],
  ['news of a round is never answered', 'situations.ts', "['onRequest', 'onForward']", "['onRequest']"],
  [
    'w arrives at once',
    'situations.ts',
    '{ clock: WRITTEN, at: resolution }',
    '{ clock: WRITTEN, at: resolution / 2 }',
  ],
  ['a later copy needs no period', 'situations.ts', 'resolution + (writer.repeatsEvery ?? 0)', 'resolution'],
  [
    'the probe is asked at once',
    'situations.ts',
    '[{ clock: AGE, at: resolution }]',
    '[{ clock: AGE, at: resolution / 2 }]',
  ],
  [
    'every round is promised w',
    'timeline.ts',
    'this.promisedFrom[kind]), least);',
    'this.promisedFrom[kind]), least | HAS_W);',
  ],
  ['no other write arrives', 'timeline.ts', 'write(this.terms.quiet ? HAS_W : NO_JUNK)', 'undefined'],
  [
    'no write is under way when an agent leaves',
    'origins.ts',
    '[NOT_YET, ...begun, LONG_AGO]',
    '[NOT_YET, LONG_AGO]',
  ],
  ['an agent leaves no timer running', 'origins.ts', '[ZERO, null]', '[null]'],
  [
    'an agent leaves each scalar at its first value',
    'origins.ts',
    'return field.values;',
    'return field.values.slice(0, 1);',
  ],
  ['a request is never lost', 'search.ts', 'if (wasHost) for', 'if (false) for'],
  ['a state that would answer with junk is no lie', 'search.ts', 'this.liars.get(situation) ?? 0', '0'],
  ['no write begins in the instant of a probe', 'search.ts', 'lag <= age', 'lag < age'],
  ['⊥ does no harm', 'search.ts', 'if (retractable)', 'if (false)'],
  ['an untagged round hears nothing from before it', 'contract.ts', '(tagged ? 0 : system.resolution)', '0'],
  ['no round hears a lie at the very end', 'contract.ts', 'early && isReached(lies)', 'false'],
  ['the end of missing never counts', 'contract.ts', 'reached: isReached(missing)', 'reached: false'],
  [
    'an agent reaches one server fewer',
    'counting.ts',
    'stays.ceil().valueOf() + 1',
    'stays.ceil().valueOf()',
  ],
  ['stays are rounded down', 'counting.ts', 'stays.ceil()', 'stays.floor()'],
  [
    'an end that counts adds no server',
    'counting.ts',
    'stays.floor().valueOf() + 2',
    'stays.ceil().valueOf() + 1',
  ],
  [
    'the liars may reach the quorum',
    'counting.ts',
    'f * visitsIn(liars, dwell) + 1',
    'f * visitsIn(liars, dwell)',
  ],
  [
    'the absent are counted for one agent',
    'counting.ts',
    'quorum + f * visitsIn(missing, dwell)',
    'quorum + visitsIn(missing, dwell)',
  ],
  ['the thriftiest round decides n', 'counting.ts', 'Math.max(', 'Math.min('],
];

/** The first oracle that objects, the quick ones first. */
function objection(engine: Engine): string | undefined {
  const find = (system) => contractOf(system, engine.findContract);
  if (Array.from({ length: 8 }, (_, seed) => disagreement(engine, seed)).some(Boolean)) return 'points';
  if (Object.values(EDGES).some(([system, windows]) => windowsOf(find(system)) !== windows)) return 'edges';
  if (WITHOUT.some(([name, setting]) => find(shippedSystem(name, { n: 13, ...setting }))))
    return 'a broken protocol';
  for (const [name, setting, windows, servers] of KNOWN) {
    const contract = find(shippedSystem(name, { n: 13, ...setting }));
    if (!contract || windowsOf(contract) !== windows) return 'known windows';
    if (
      ['1', '3/2', '2'].some(
        (dwell, i) => engine.serversPerAgent(contract.clauses, duration(dwell)) !== servers[i],
      )
    )
      return 'known n';
  }
  const isCovered = (n: number, set = {}, name = 'cum') => {
    const system = shippedSystem(name, { n, f: 2, set });
    return engine.covers(find(system)!, system);
  };
  if (
    !isCovered(25) ||
    isCovered(24) ||
    isCovered(25, { echo: '14' }) ||
    isCovered(11, { echo: '8' }, 'cam-sync')
  )
    return 'counting';
  for (let seed = 1; seed <= 20; seed++) {
    const system = registerSystem(seed);
    const contract = find(system);
    if (contract && tryLoneServer(refine(system, 2), contract, 40).breaches.length > 0)
      return 'a real server';
  }
  return undefined;
}

const load = (file: string, from: string, to: string) =>
  sabotaged<Engine>('checker/search/contract', ['contract', 'counting', 'zone'], { file, from, to });

test('an unchanged copy is not objected to', async () => {
  expect(objection(await load('zone.ts', 'i += 2', 'i += 2'))).toBeUndefined();
});

test.each(FAULTS)('%s', async (_, file, from, to) => {
  expect(objection(await load(file, from, to))).toBeDefined();
});
