/** A protocol at one setting, with its declarations checked and every length in ticks. */
import type { Field, Scalar } from './fields';
import { HANDLERS, ProtocolError } from './protocol';
import type { Moves, Param, Params, Protocol, RoundDeclaration, TimerDeclaration } from './protocol';
import { duration, fromTicks, leastResolution, toTicks } from './time';
import type { Duration, DurationLike } from './time';

export type FieldSpec = { readonly name: string } & (
  | { readonly type: 'pairs'; readonly holdsInitial: boolean }
  | { readonly type: 'expiring'; readonly life: number }
  | { readonly type: 'choice'; readonly values: readonly Scalar[] }
);

export interface RoundSpec {
  readonly name: string;
  readonly wait: number;
  readonly quorum: number;
  readonly tagged: boolean;
  readonly retractable: boolean;
  readonly overlap: number;
  readonly listens: boolean;
}

export interface TimerSpec {
  readonly name: string;
  readonly length: number;
  readonly periodic: boolean;
  /** It fires at the common instants, so its length is Δ. */
  readonly common: boolean;
}

export interface WriterSpec {
  /** Ticks between two copies of a write, or `null` if there is one copy. */
  readonly repeatsEvery: number | null;
  readonly waitsForMove: boolean;
}

export interface System {
  readonly protocol: Protocol;
  readonly params: Params;
  readonly n: number;
  readonly f: number;
  /** Ticks in δ. */
  readonly resolution: number;
  readonly dwell: number;
  /** With `sync`, the common instants are the multiples of `dwell`. */
  readonly moves: Moves;
  /**
   * If given, server i stands for `weights[i]` real servers that all do the same, and `n` counts the stand-ins. Its
   * vote counts that many times, and as a host it takes that many agents.
   */
  readonly weights?: readonly number[];
  readonly writeWait: number;
  readonly writer: WriterSpec;
  readonly fields: readonly FieldSpec[];
  /** A round's kind is its index here. */
  readonly rounds: readonly RoundSpec[];
  readonly timers: readonly TimerSpec[];
  /** What the declarations hold that means nothing here, each as a sentence. */
  readonly warnings: readonly string[];
}

/** The kind of the clients' round. */
export const READ = 0;

export interface Scale {
  readonly n: number;
  readonly f: number;
  readonly dwell: Duration;
  /** By default `sync` if the protocol needs the common instants, and `unsync` otherwise. */
  readonly moves?: Moves;
}

/** How many real servers these stand for. */
export function weightOf({ weights }: System, servers: readonly number[]): number {
  return weights ? servers.reduce((sum, server) => sum + weights[server], 0) : servers.length;
}

/** The number of real servers. */
export const serverCount = ({ n, weights }: System): number => weights?.reduce((a, b) => a + b) ?? n;

export const isCommonInstant = ({ dwell }: System, tick: number): boolean => tick % dwell === 0;

const DECLARATIONS = [
  'name',
  'basedOn',
  'model',
  'writeWait',
  'params',
  'state',
  'rounds',
  'timers',
  'writer',
];

function demand(holds: boolean, member: string, reason: string): asserts holds {
  if (!holds) throw new ProtocolError(member, reason);
}

function declared<T extends object>(member: string, declare: () => T): T {
  let result: T;
  try {
    result = declare();
  } catch (error) {
    throw new ProtocolError(member, error instanceof Error ? error.message : String(error), undefined, error);
  }
  demand(typeof result === 'object' && result !== null, member, 'must return an object');
  return result;
}

function checkMembers(protocol: Protocol): void {
  demand(protocol.model === 'cam' || protocol.model === 'cum', 'model', "must be 'cam' or 'cum'");
  for (const member of ['params', 'state', 'rounds', 'onWrite', 'onRequest'] as const) {
    demand(typeof protocol[member] === 'function', member, 'is missing');
  }
  const known: readonly string[] = [...DECLARATIONS, ...HANDLERS];
  for (const member of Object.keys(protocol)) {
    demand(known.includes(member), member, `is not part of a protocol; the members are ${known.join(', ')}`);
  }
  demand(
    protocol.model === 'cam' || !protocol.onCured,
    'onCured',
    'a CUM server never learns that it is cured',
  );
}

/** The protocol's parameters at this scale. */
export function paramsOf(protocol: Protocol, { n, f, dwell }: Scale, overrides: Params = {}): Params {
  checkMembers(protocol);
  const visits = (length: DurationLike): number => duration(length).div(dwell).ceil().valueOf() + 1;
  const chosen = <T extends Param>(name: string, usual: T): T =>
    Object.hasOwn(overrides, name) ? (overrides[name] as T) : usual;
  const own = declared('params', () => protocol.params(Object.freeze({ n, f, dwell, visits, chosen })));
  return Object.freeze({ ...own, ...overrides });
}

/** Checks a declared length and gives it in ticks. */
type Measure = (member: string, what: string, length: DurationLike) => number;

function fieldSpec(name: string, field: Field, measure: Measure): FieldSpec {
  switch (field?.type) {
    case 'pairs':
      return { name, ...field };
    case 'expiring':
      return { name, type: 'expiring', life: measure('state', `the life of ${name}`, field.life) };
    case 'choice':
      demand(field.values.length > 0, 'state', `${name} needs at least one value`);
      demand(
        field.values.every((value) => ['boolean', 'string'].includes(typeof value) || Number.isFinite(value)),
        'state',
        `${name} may hold only booleans, strings and finite numbers`,
      );
      return { name, type: 'choice', values: [...field.values] };
    default:
      throw new ProtocolError('state', `${name} must be pairs(), expiring(), flag(), counter() or oneOf()`);
  }
}

function roundSpec(name: string, round: RoundDeclaration, measure: Measure): RoundSpec {
  const { quorum, tagged, retractable = false, overlap = 1, listens = false } = round;
  for (const [what, count] of Object.entries({ quorum, overlap })) {
    const reason = `the ${what} of ${name} must be a whole number, 1 or more, not ${count}`;
    demand(Number.isInteger(count) && count >= 1, 'rounds', reason);
  }
  demand(typeof tagged === 'boolean', 'rounds', `${name} must say whether it is tagged`);
  demand(
    name !== 'read' || !retractable,
    'rounds',
    '⊥ goes to servers only, so a read cannot be retractable',
  );
  demand(name !== 'read' || !listens, 'rounds', 'servers announce to servers only, so a read must ask');
  demand(
    !listens || !tagged,
    'rounds',
    `${name} sends no request that could carry a tag: write tagged: false`,
  );
  return {
    name,
    listens,
    quorum,
    tagged,
    retractable,
    overlap,
    wait: measure('rounds', `the wait of ${name}`, round.wait),
  };
}

function timerSpec(name: string, timer: TimerDeclaration, dwell: Duration, measure: Measure): TimerSpec {
  const periodic = 'every' in timer;
  const common = periodic && timer.every === 'move';
  return {
    name,
    periodic,
    common,
    length: measure('timers', `the length of ${name}`, common ? dwell : periodic ? timer.every : timer.after),
  };
}

type Shape = Pick<System, 'writeWait' | 'writer' | 'fields' | 'rounds' | 'timers' | 'warnings'>;

function shapeOf(
  protocol: Protocol,
  params: Params,
  dwell: Duration,
  ticks: (length: Duration) => number,
): Shape {
  const measure: Measure = (member, what, given) => {
    demand(given !== undefined && given !== null, member, `${what} is missing`);
    const length = declared(member, () => duration(given));
    demand(length.gt(0), member, `${what} must be more than 0`);
    demand(member !== 'writeWait' || length.gte(1), member, 'the writer must wait δ or more');
    return ticks(length);
  };
  const { read, ...others } = declared('rounds', () => protocol.rounds(params));
  demand(read !== undefined, 'rounds', "a protocol needs a round named 'read'");
  const fields = declared('state', () => protocol.state(params));
  const timers = declared('timers', () => protocol.timers?.(params) ?? {});
  const { repeatsEvery, waitsForMove = false } = declared('writer', () => protocol.writer?.(params) ?? {});
  return {
    writer: {
      repeatsEvery: repeatsEvery === undefined ? null : measure('writer', 'repeatsEvery', repeatsEvery),
      waitsForMove,
    },
    warnings: [],
    writeWait: measure('writeWait', "the writer's wait", protocol.writeWait ?? 1),
    fields: Object.entries(fields).map(([name, field]) => fieldSpec(name, field, measure)),
    rounds: Object.entries({ read, ...others }).map(([name, round]) => roundSpec(name, round, measure)),
    timers: Object.entries<TimerDeclaration>(timers).map(([name, timer]) =>
      timerSpec(name, timer, dwell, measure),
    ),
  };
}

/** Why the protocol cannot do without the common instants, if it cannot. */
export function needForSync({ timers, writer }: Shape): string | undefined {
  const timer = timers.find(({ common }) => common);
  if (timer) return `its timer ${timer.name} fires at the common instants`;
  return writer.waitsForMove ? 'its writer waits for a common instant' : undefined;
}

/** Δ, and every length that the protocol declares. */
export function durationsOf(protocol: Protocol, params: Params, dwell: Duration): Duration[] {
  const lengths = [dwell];
  shapeOf(protocol, params, dwell, (length) => lengths.push(length));
  return lengths;
}

export function instantiate(protocol: Protocol, scale: Scale, overrides: Params = {}, grid?: number): System {
  const params = paramsOf(protocol, scale, overrides);
  const resolution = grid ?? leastResolution(durationsOf(protocol, params, scale.dwell));
  const shape = shapeOf(protocol, params, scale.dwell, (length) => toTicks(length, resolution));
  const { moves = needForSync(shape) ? 'sync' : 'unsync' } = scale;
  return {
    protocol,
    params,
    n: scale.n,
    f: scale.f,
    moves,
    resolution,
    dwell: toTicks(scale.dwell, resolution),
    ...shape,
  };
}

/** The same system on a grid with `factor` times as many ticks. */
export function refine(system: System, factor: number): System {
  const { protocol, params, resolution, dwell } = system;
  const finer = resolution * factor;
  const shape = shapeOf(protocol, params, fromTicks(dwell, resolution), (length) => toTicks(length, finer));
  return { ...system, ...shape, resolution: finer, dwell: dwell * factor };
}
