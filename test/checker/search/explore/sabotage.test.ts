import { describe, expect, it } from 'vitest';
import { shippedSystem } from '../../../support/systems';
import { zooSystem } from '../../../support/zoo';
import { SMALLEST, agreeUnreduced, agreeWithBruteForce } from './agreement';
import { findRuns, followRuns, historiesOf } from './containment';
import { ENGINE, Unsound } from './engine';
import type { Engine } from './engine';
import { EXOTIC } from './exotic';
import { sabotaged } from './sabotage';

type Check = (engine: Engine) => unknown;

const runsOf = (seed: number) => historiesOf(zooSystem(seed), [seed, seed + 1, seed + 2, seed + 3], 8);

/** The seed names a random protocol that has the feature at stake. A change to the zoo calls for new seeds. */
const following =
  (seed: number, method: 'placements' | 'windows' = 'placements'): Check =>
  (engine) =>
    followRuns(runsOf(seed), method, engine);

const followingExotic =
  (name: keyof typeof EXOTIC): Check =>
  (engine) =>
    followRuns(historiesOf(EXOTIC[name], [...Array(30).keys()], 6), 'placements', engine);

const finding =
  (seed: number, method: 'placements' | 'windows' = 'placements'): Check =>
  (engine) =>
    findRuns(runsOf(seed), method, 2000, engine);

const unreducing: Check = (engine) =>
  agreeUnreduced(shippedSystem('cam', { n: 4, dwell: 2, resolution: 1 }), engine);

const bruteForcing =
  (name: string): Check =>
  (engine) => {
    const [, system, bounds] = SMALLEST.find(([other]) => other === name)!;
    return agreeWithBruteForce(system, bounds, engine);
  };

/** What is broken, in which file, the text before and after, and the check that must notice. */
// prettier-ignore
const FAULTS: [string, string, string, string, Check][] = [
  ['one clean set makes a union clean', 'known.ts', '(a & b & CLEAN)', '((a | b) & CLEAN)', following(1)],
  ['newest() keeps one write too many', 'known.ts', 'begun - count, 0', 'begun - count - 1, 0', following(53)],
  ['isEmpty() is never false by chance', 'known.ts', ' && guess()', '', following(4)],
  ['pairs never expire', 'stores.ts', 'kept.with(0, kept[1])', 'kept', following(2)],
  ['agents leave scalars alone', 'stores.ts', 'return field.values;', 'return [field.values[0]];', following(2)],
  ['agents plant no rounds', 'cores.ts', 'system.rounds[kind].overlap, 0)', '0, 0)', following(1)],
  ['a WRITE never outlives a stay', 'cores.ts', 'if (writeInFlight)', 'if (false)', following(5)],
  ['a memo forgets the half tick', 'local.ts', '2 * begun + Number(late)', 'begun', following(5)],
  ['forwarded requests draw no lies', 'local.ts', '[...direct, ...forwarded]', 'direct', following(5)],
  ['an old ACK cancels nothing', 'local.ts', 'kind !== READ || this.readsStaySubscribed', 'true', following(15)],
  ['dropped subscribers stay', 'links.ts', 'link & ~SUBSCRIBED', 'link', following(3)],
  ['tagged rounds hear announcements', 'local.ts', '!this.system.rounds[kind].tagged', 'true', followingExotic('gossip that a tagged round cannot hear')],
  ['a host stops lying at its timers', 'census.ts', '2 * age - Number(isLate(lane))', '2 * age - 2', following(11)],
  ['an untagged round hears no earlier lie', 'census.ts', ': 2 * (age + resolution);', ': 2 * age;', following(89)],
  ['a late ⊥ cancels nothing', 'census.ts', 'count - lost', 'count', followingExotic('unanimous polls')],
  ['an early ⊥ cancels nothing', 'census.ts', '<= 2 * (age + resolution) + 1', '<= 2 * age', following(80)],
  ['the last read is not checked', 'writer.ts', 'closed === this.read - 1', 'closed === this.read - 2', following(1)],
  ['Lemma 1 rounds down', 'windows.ts', 'Math.ceil(from / dwell)', 'Math.floor(from / dwell)', following(1, 'windows')],
  ['merging windows drops the younger', 'windows.ts', 'summaries.join(servers[last - 1], servers[last])', 'servers[last]', following(2, 'windows')],
  ['pruning keeps the narrower case', 'cases.ts', 'caseCovers(sorted[j], sorted[i])', 'caseCovers(sorted[i], sorted[j])', following(1)],
  ['covering ignores past lies', 'servers.ts', 'since <= narrow.sinceLie[kind]', 'true', finding(16)],
  ['covering ignores stays', 'servers.ts', 'wide.stay >= narrow.stay', 'wide.stay > 0', finding(1)],
  ['symmetry takes all servers for equal', 'placements.ts', ' && servers[places[i]] === servers[places[i - 1]]', '', finding(7)],
  ['every state covers its peers', 'search.ts', 'this.covers(peer, node)', 'true', unreducing],
  ['a quorum of liars is too few', 'census.ts', 'liars < quorum', 'liars <= quorum', bruteForcing('3 liars of 3 needed')],
  ['an empty read is fine', 'search.ts', 'writesIn(found) === 0', 'false', bruteForcing('one slot')],
];

describe('an explorer that is broken on purpose', () => {
  it.each(FAULTS)('is caught when %s', async (_what, file, from, to, check) => {
    const broken = await sabotaged({ file, from, to });
    expect(() => check(broken)).toThrow(Unsound);
    expect(() => check(ENGINE)).not.toThrow();
  });

  it('is not caught when the patch changes nothing', async () => {
    const copy = await sabotaged({ file: 'known.ts', from: ' && guess()', to: ' && guess()' });
    expect(followRuns(runsOf(1), 'placements', copy)).toBe(followRuns(runsOf(1), 'placements'));
  });

  it('cannot be made from a patch that no longer applies', async () => {
    await expect(sabotaged({ file: 'known.ts', from: 'no such text', to: '' })).rejects.toThrow(
      /no longer applies/,
    );
  });
});
