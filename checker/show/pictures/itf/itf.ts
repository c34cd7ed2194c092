/** The Informal Trace Format, which Apalache and Quint read and write. */
import { PICTURE_LIMITS } from '../limits';

/**
 * The keys of a record are always our own. A reader gives some keys a meaning (`#set`, `tag`, `__x`), so users'
 * names go in maps.
 */
export type Itf = boolean | string | readonly Itf[] | { readonly [key: string]: Itf };
export type ItfState = Readonly<Record<string, Itf>>;

export const int = (value: number): Itf => ({ '#bigint': String(value) });
export const set = (members: readonly Itf[]): Itf => ({ '#set': members });
export const map = (entries: readonly (readonly [Itf, Itf])[]): Itf => ({ '#map': entries });
export const variant = (tag: string, value: Itf = { '#tup': [] }): Itf => ({ tag, value });
export const optionalInt = (value: number | null): Itf =>
  value === null ? variant('None') : variant('Some', int(value));

/** The longest end of `moments` that is within the limit of a trace, and never less than the last one. */
export function lastThatFit<Moment>(
  moments: readonly Moment[],
  sizeOf: (moment: Moment) => number,
): Moment[] {
  let first = moments.length - 1;
  let size = sizeOf(moments[first]);
  while (first > 0 && (size += sizeOf(moments[first - 1])) <= PICTURE_LIMITS.itfItems) first--;
  return moments.slice(first);
}

/** One state on each line. */
export function toItf(description: string, states: readonly ItfState[]): string {
  const meta = { format: 'ITF', source: 'witness.json', description };
  const lines = states.map((state, index) => JSON.stringify({ '#meta': { index }, ...state }));
  return `{
"#meta": ${JSON.stringify(meta)},
"vars": ${JSON.stringify(Object.keys(states[0]))},
"states": [
${lines.join(',\n')}
]
}
`;
}
