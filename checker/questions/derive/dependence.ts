/**
 * Whether a protocol is the same at other n, f and Δ, but for its quorums. `params` is the only code that sees those
 * three, and it is code, so it is run at many settings and not reasoned about.
 */
import { ProtocolError } from '../../../model/protocol';
import type { Param, Params } from '../../../model/protocol';
import { instantiate, paramsOf } from '../../../model/system';
import type { Scale, System } from '../../../model/system';
import { duration, fromTicks } from '../../../model/time';
import type { Duration } from '../../../model/time';
import type { Budget } from '../../base/budget';
import { LIMITS } from '../../base/limits';

/** The system with parameters that note their names in `read` when a handler looks at them. */
export function withWatchedParams(system: System, read: Set<string>): System {
  const params: Params = {};
  for (const [key, value] of Object.entries(system.params)) {
    const get = (): Param => (read.add(key), value);
    Object.defineProperty(params, key, { get, enumerable: true });
  }
  return { ...system, params: Object.freeze(params) };
}

/** All that the declarations give but the quorums, part by part. Lengths are in δ. */
function partsOf({ fields, rounds, timers, writer, resolution }: System): Record<string, string> {
  const inDelta = (key: string, value: unknown): unknown => {
    if (key === 'quorum') return undefined;
    const isLength = typeof value === 'number' && ['life', 'wait', 'length', 'repeatsEvery'].includes(key);
    return isLength ? value / resolution : Object.is(value, -0) ? [] : value;
  };
  const parts = { state: fields, rounds, timers, writer };
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [name, JSON.stringify(part, inDelta)]),
  );
}

const isSame = (a: Param, b: Param | undefined): boolean =>
  typeof a === 'object' ? typeof b === 'object' && a.equals(b) : Object.is(a, b);

const upTo = (most: number): number[] => Array.from({ length: most }, (_, i) => i + 1);

/**
 * `params` is run at every one of these, and the other declarations at those that are `close`. With synchronized moves
 * a theorem is about one Δ anyway.
 */
function* settings(
  { f, dwell, moves }: Scale,
  serversAt: (dwell: Duration) => number,
): Generator<Scale & { readonly close: boolean }> {
  const perAgent = serversAt(dwell);
  for (let agents = 0; agents <= LIMITS.agents; agents++) {
    yield { n: perAgent * agents + 1, f: agents, dwell, close: agents <= 30 || agents % 500 === 0 };
  }
  for (const extra of [...upTo(1000), LIMITS.servers])
    yield { n: perAgent * f + 1 + extra, f, dwell, close: extra <= 30 || extra >= 1000 };
  if (moves === 'sync') return;
  const dwells = [
    ...upTo(12).flatMap((parts) => upTo(6 * parts).map((count) => duration(count).div(parts))),
    ...[7, 8, 10, 20, 100, LIMITS.duration].map(duration),
  ];
  for (const other of dwells) {
    for (const agents of new Set([f, 1, 3]))
      yield {
        n: serversAt(other) * agents + 1,
        f: agents,
        dwell: other,
        close: agents === f && other.d <= 4n,
      };
  }
}

export interface Dependence {
  /** What changes with the setting, in words. `undefined` if only quorums do. */
  readonly what: string | undefined;
  /** The parameters that were the same at every setting. */
  readonly fixed: readonly string[];
}

/** `read` are the parameters that handlers looked at, and `serversAt` the least n for each agent. */
export function dependenceOf(
  system: System,
  overrides: Params,
  read: ReadonlySet<string>,
  serversAt: (dwell: Duration) => number,
  budget: Budget,
): Dependence {
  const { protocol, params, n, f, moves } = system;
  const keys = Object.keys(params);
  const parts = partsOf(system);
  const varying = new Set<string>();
  const differenceAt = (scale: Scale, close: boolean): string | undefined => {
    const other = paramsOf(protocol, scale, overrides);
    if (JSON.stringify(Object.keys(other)) !== JSON.stringify(keys)) return 'which parameters it has';
    const changed = keys.filter((key) => !varying.has(key) && !isSame(params[key], other[key]));
    changed.forEach((key) => varying.add(key));
    const consulted = changed.find((key) => read.has(key));
    if (consulted !== undefined) return `the parameter ${consulted}, which a handler reads,`;
    if (!close && changed.length === 0) return undefined;
    const theirs = partsOf(instantiate(protocol, scale, overrides));
    const part = Object.keys(parts).find((name) => parts[name] !== theirs[name]);
    return part && `the declaration of its ${part}`;
  };
  try {
    for (const { close, ...scale } of settings(
      { n, f, moves, dwell: fromTicks(system.dwell, system.resolution) },
      serversAt,
    )) {
      budget.spend();
      const what = differenceAt(scale, close);
      if (what) return { what, fixed: keys };
    }
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    return { what: `whether its ${error.member} can be declared at all`, fixed: keys };
  }
  return { what: undefined, fixed: keys.filter((key) => !varying.has(key)) };
}
