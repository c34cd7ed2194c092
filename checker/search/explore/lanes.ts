/** A lane is a kind of round together with when it begins within an instant: before the timers fire, or after. */
import { READ } from '../../../model/system';

export type Lane = number;

export const laneOf = (kind: number, late: boolean): Lane => 2 * kind + (late ? 1 : 0);
export const kindOf = (lane: Lane): number => lane >> 1;
export const isLate = (lane: Lane): boolean => (lane & 1) === 1;

export const READ_LANE: Lane = laneOf(READ, true);

/** In place of a lane: the round was left behind by an agent, and its tally may be anything. */
export const PLANTED: Lane = -1;

/** A server began a round that no probe stands for. The search starts again with that lane. */
export class MissingLane extends Error {
  constructor(readonly lane: Lane) {
    super(`no probe runs in lane ${lane}`);
  }
}
