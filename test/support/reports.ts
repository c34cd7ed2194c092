import { expect } from 'vitest';

export const fitsTerminal = (report: string) =>
  expect(report.split('\n').filter((line) => line.length > 80)).toEqual([]);

/** Without its line breaks. */
export const flat = (report: string) => report.replace(/\s+/g, ' ');
