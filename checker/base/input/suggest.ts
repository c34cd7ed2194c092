import { distance } from 'fastest-levenshtein';

/** ` Did you mean x?` for a near miss, and the list of what is known otherwise. */
export function suggest(given: string, known: readonly string[]): string {
  const apart = (name: string): number => distance(given.toLowerCase(), name.toLowerCase());
  const [nearest] = known.toSorted((a, b) => apart(a) - apart(b));
  if (nearest !== undefined && apart(nearest) <= Math.min(3, Math.ceil(nearest.length / 2))) {
    return `Did you mean ${nearest}?`;
  }
  return known.length === 0 ? 'There are none.' : `Known: ${known.join(', ')}.`;
}
