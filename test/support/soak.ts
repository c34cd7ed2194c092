/** `MBCHECK_SOAK=50` makes every randomised soundness test 50 times as long. */
export const SOAK = Math.max(1, Number(process.env.MBCHECK_SOAK) || 1);

/** For a test's `timeout`. A long run takes as long as it takes. */
export const PATIENCE = SOAK > 1 ? { timeout: 0 } : {};

/** For `fc.assert`. Seeds do not shrink in any useful way. */
export const runs = (count: number) => ({ seed: 1707, numRuns: count * SOAK, endOnFailure: true });

export const seeds = (count: number) => Array.from({ length: count * SOAK }, (_, seed) => seed + 1);
