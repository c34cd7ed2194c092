/** The instances on which the tools race. The peers get one write, the least that lets a read run beside one. */
import { LIMITS } from '../../checker/base/limits';
import { cam } from '../instance';
import type { Ladder } from './ladder';

function growing(from: number, dwell: string, resolution: number): Ladder {
  return {
    near: Array.from({ length: 20 }, (_, step) => cam(from + step, 1, dwell, resolution)),
    far: [50, 1000, LIMITS.servers].map((n) => cam(n, 1, dwell, resolution)),
  };
}

/** The paper's easier CAM cell, at the default resolution, from the least valid n up. */
export const VALID = growing(5, '2', 2);

/** The paper's harder cell, on the coarsest grid. */
export const SHORT_DWELL = growing(7, '1', 1);

export const VIOLATED: Ladder = {
  near: [
    cam(4, 1, '2', 1),
    cam(5, 1, '2', 1, { pushOnRecovery: false }),
    cam(5, 1, '2', 1, { safeQuorums: false }),
    cam(4, 1, '2', 2),
  ],
  far: [],
};
