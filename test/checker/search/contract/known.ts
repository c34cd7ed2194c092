/** Contracts that were worked out apart from this search. Windows are in δ, and `!` marks one whose end counts. */
import type { Contract } from '../../../../checker/search/contract/contract';
import type { Window } from '../../../../checker/search/contract/counting';
import type { Instance } from '../../../support/systems';

/** The protocol, its setting, `liars` and `missing` of each round, and the least n − 1 at Δ = δ, 3δ/2 and 2δ. */
export const KNOWN: [string, Partial<Instance>, string, number[]][] = [
  ['cam', {}, '2 2, 2 2', [6, 6, 4]],
  ['cum', {}, '6 4, 6 4', [12, 9, 7]],
  ['cum-fast', {}, '5 3, 5 3', [10, 8, 7]],
  ['cum-gossip', {}, '11/3 5/3, 4 5/3', [8, 7, 5]],
  ['cum-gossip', { set: { beat: '1/4' } }, '7/2 3/2, 15/4 3/2', [8, 6, 5]],
  ['cam-gossip', {}, '2 5/4, 9/4 5/4', [7, 5, 5]],
  ['cam-sync', {}, '2 1, 2 0!', [5, 5, 4]],
  ['cam-sync', { dwell: '3/2' }, '2 1, 2 0!', [5, 5, 4]],
  ['cam-sync', { dwell: 2 }, '2 1, 2 0!', [5, 5, 4]],
  ['cam', { set: { slots: '2' } }, '2 2, 2 2', [6, 6, 4]],
  ['cam', { set: { pushOnRecovery: 'false' } }, '2 3, 2 2', [7, 6, 5]],
  ['cam', { set: { tagReads: 'false' } }, '3 3, 2 2', [8, 6, 6]],
  ['cum', { set: { answerAll: 'false' } }, '6 5, 6 4', [13, 10, 8]],
];

/** The protocol, its setting, and why it has none. */
export const WITHOUT: [string, Partial<Instance>, string][] = [
  ['cum', { set: { pushOnWrite: 'false' } }, 'missing'],
  ['cum', { set: { life: '7/2' } }, 'missing'],
  ['cum-fast', { set: { life: '5/2' } }, 'missing'],
  ['cam', { set: { slots: '1' } }, 'missing'],
  ['cum-paper', {}, 'missing'],
  ['cam-paper', {}, 'retractable'],
];

const show = ({ length, reached }: Window) => length.toFraction() + (reached ? '!' : '');

export const windowsOf = (contract: Contract | undefined) =>
  contract?.clauses.map(({ liars, missing }) => `${show(liars)} ${show(missing)}`).join(', ');
