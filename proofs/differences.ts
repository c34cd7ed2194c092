import type { Derivation, Difference } from './claim';

/** Holds only if the differences found are the known ones: a new one fails, and so does one that has gone. */
export function compareDifferences(
  found: readonly Difference[],
  known: readonly Difference[],
  points: number,
): Derivation {
  const [derived, pinned] = [found.map(show), known.map(show)];
  const surprises = [
    ...derived.filter((one) => !pinned.includes(one)).map((one) => `new difference at ${one}`),
    ...pinned.filter((one) => !derived.includes(one)).map((one) => `vanished difference at ${one}`),
  ];
  if (surprises.length > 0) return { status: 'failed', detail: surprises.join('; ') };
  const rest = found.length > 0 ? `, and differs as known at ${found.length}` : '';
  return { status: 'holds', detail: `agrees at ${points - found.length} of ${points} points${rest}` };
}

function show({ at, paper, derived, phase }: Difference): string {
  return `${at} (paper ${paper}, derived ${derived}${phase === undefined ? '' : `, phase ${phase}`})`;
}
