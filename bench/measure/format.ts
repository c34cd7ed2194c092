/** Measurements as text. */
import { grouped } from '../../checker/base/words';
import type { Usage } from '../process';

export const count = (value: number): string => grouped(Math.round(value));

export const seconds = (value: number): string =>
  `${value < 100 ? value.toFixed(value < 10 ? 2 : 1) : count(value)} s`;

export const megabytes = (value: number): string => `${count(value)} MB`;

export const usage = (used: Usage): string => `${seconds(used.seconds)}, ${megabytes(used.megabytes)}`;
