export const EXIT = { ok: 0, failed: 1, badInput: 2, inconclusive: 3, defect: 70 } as const;
