import { expect } from 'vitest';

/** A command stays on one line, so that it can be copied. */
export const fitsTerminal = (report: string) =>
  expect(report.split('\n').filter((line) => line.length > 80 && !line.startsWith('  mbcheck '))).toEqual([]);

/** Without its line breaks. */
export const flat = (report: string) => report.replace(/\s+/g, ' ');
