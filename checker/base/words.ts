/** Numbers in sentences. */
import { duration, showDelta } from '../../model/time';

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function showLength(fraction: string): string {
  return showDelta(duration(fraction));
}

/** Thousands are set off by commas in every locale, so that the output is the same everywhere. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
