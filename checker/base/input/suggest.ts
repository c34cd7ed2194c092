import { distance } from 'fastest-levenshtein';

/** ` Did you mean x?` for a near miss, and the list of what is known otherwise. */
export function suggest(given: string, known: readonly string[]): string {
  const apart = (name: string): number => distance(given.toLowerCase(), name.toLowerCase());
  const [nearest] = known.toSorted((a, b) => apart(a) - apart(b));
  // Two names of one letter each have nothing in common.
  const isNear = (name: string): boolean =>
    apart(name) <= Math.min(3, Math.ceil(name.length / 2), Math.max(given.length, name.length) - 1);
  if (nearest !== undefined && isNear(nearest)) {
    return `Did you mean ${nearest}?`;
  }
  return known.length === 0 ? 'There are none.' : `Known: ${known.join(', ')}.`;
}
