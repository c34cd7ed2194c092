/** Calls a protocol's handlers and checks what they return. The step function and the explorer both call through here. */
import type { Effect, Response } from './effects';
import type { Scalar } from './fields';
import { ProtocolError } from './protocol';
import type { HandlerName, Outcome } from './protocol';
import { openExpiring, openPairs, sealExpiring, sealPairs } from './sets';
import type { Domain, Run } from './sets';
import { READ } from './system';
import type { FieldSpec, System } from './system';

/** A server's declared fields, in the order of `system.fields`. */
export type Values<S, E> = readonly (S | E | Scalar)[];

export type Trigger<S> =
  | { readonly handler: 'onWrite'; readonly pair: S }
  | { readonly handler: 'onCured' }
  | { readonly handler: 'onTimer'; readonly timer: number }
  | { readonly handler: 'onQuorum' | 'onRoundEnd'; readonly kind: number; readonly quorum: S };

export interface Query {
  readonly handler: 'onRequest' | 'onForward';
  readonly kind: number;
}

export type CheckedEffect<S> =
  | { readonly do: 'push' | 'announce'; readonly kind: number; readonly pairs: S }
  | { readonly do: 'startRound' | 'dropSubscribers' | 'retract'; readonly kind: number }
  | { readonly do: 'setTimer'; readonly timer: number };

export type CheckedResponse<S> =
  | { readonly do: 'answer'; readonly pairs: S; readonly naming: number | undefined }
  | { readonly do: 'subscribe' | 'forward' };

export interface Reaction<S, E> {
  readonly values: Values<S, E>;
  readonly effects: readonly CheckedEffect<S>[];
}

/** A domain that can put its sets into words, for error messages. */
export interface ShownDomain<S, E> extends Domain<S, E> {
  show(set: S): string;
}

type State = Readonly<Record<string, unknown>>;

function sealState(system: System, run: Run, values: readonly unknown[]): State {
  const state: Record<string, unknown> = {};
  system.fields.forEach((field, i) => {
    if (field.type === 'pairs') state[field.name] = sealPairs(run, values[i]);
    else if (field.type === 'expiring') state[field.name] = sealExpiring(run, values[i], field.life);
    else state[field.name] = values[i];
  });
  return Object.freeze(state);
}

function openField(run: Run, field: FieldSpec, value: unknown): unknown {
  if (value === undefined) throw new TypeError(`the state it returned lacks ${field.name}`);
  if (field.type === 'pairs') return openPairs(run, value);
  if (field.type === 'expiring') return openExpiring(run, value, field.life);
  const declared = field.values.find((allowed) => allowed === value);
  if (declared === undefined) {
    throw new RangeError(`it set ${field.name} to ${String(value)}, which is not one of its declared values`);
  }
  return declared;
}

function openState(system: System, run: Run, state: State): unknown[] {
  for (const name of Object.keys(state)) {
    if (!system.fields.some((field) => field.name === name)) {
      throw new TypeError(
        `the state it returned has ${name}, which is not declared, so no agent could corrupt it`,
      );
    }
  }
  return system.fields.map((field) => openField(run, field, state[field.name]));
}

function indexOf(
  declared: readonly { readonly name: string }[],
  name: string | undefined,
  what: string,
): number {
  const index = declared.findIndex((one) => one.name === name);
  if (index < 0) throw new RangeError(`no ${what} named ${String(name)} is declared`);
  return index;
}

function checkEffect<S>(system: System, run: Run, effect: Effect): CheckedEffect<S> {
  switch (effect?.do) {
    case 'setTimer': {
      const timer = indexOf(system.timers, effect.timer, 'timer');
      if (system.timers[timer].common) {
        throw new RangeError(`${effect.timer} fires at the common instants, and cannot be set`);
      }
      return { do: effect.do, timer };
    }
    case 'push':
    case 'announce':
    case 'startRound':
    case 'dropSubscribers':
    case 'retract': {
      const kind = indexOf(system.rounds, effect.round, 'round');
      if (kind === READ && effect.do !== 'push' && effect.do !== 'dropSubscribers') {
        throw new RangeError(`${effect.do} is for the rounds of servers, and only clients read`);
      }
      if (effect.do === 'push' && system.rounds[kind].listens) {
        throw new RangeError(
          `${effect.round} only listens, so it has no subscribers to push to; use announce`,
        );
      }
      return effect.do === 'push' || effect.do === 'announce'
        ? { do: effect.do, kind, pairs: openPairs(run, effect.pairs) as S }
        : { do: effect.do, kind };
    }
    default:
      throw new TypeError(
        'its effects may be push, announce, retract, dropSubscribers, startRound and setTimer',
      );
  }
}

function checkResponse<S>(system: System, run: Run, query: Query, response: Response): CheckedResponse<S> {
  const relays = response?.do === 'forward' || (response?.do === 'answer' && response.naming !== undefined);
  if (relays && query.handler === 'onForward')
    throw new RangeError('news of a round cannot be passed on again');
  switch (response?.do) {
    case 'answer': {
      const naming =
        response.naming === undefined ? undefined : indexOf(system.rounds, response.naming, 'round');
      return { do: 'answer', pairs: openPairs(run, response.pairs) as S, naming };
    }
    case 'subscribe':
    case 'forward':
      return { do: response.do };
    default:
      throw new TypeError(
        'its effects may be answer, subscribe and forward: a request cannot change the server',
      );
  }
}

function eventOf<S>(system: System, cause: Trigger<S> | Query, wrap: (set: S) => unknown): object {
  switch (cause.handler) {
    case 'onWrite':
      return { pair: wrap(cause.pair) };
    case 'onCured':
      return {};
    case 'onTimer':
      return { timer: system.timers[cause.timer].name };
    case 'onQuorum':
    case 'onRoundEnd':
      return { round: system.rounds[cause.kind].name, quorum: wrap(cause.quorum) };
    case 'onRequest':
    case 'onForward':
      return { round: system.rounds[cause.kind].name };
  }
}

function blame(handler: HandlerName, error: unknown, input?: string): ProtocolError {
  return new ProtocolError(handler, error instanceof Error ? error.message : String(error), input, error);
}

function call<S, E, Result>(
  system: System,
  domain: ShownDomain<S, E>,
  values: Values<S, E>,
  cause: Trigger<S> | Query,
  check: (run: Run, returned: unknown) => Result,
): Result {
  const run: Run = { domain };
  const handler = system.protocol[cause.handler] as (...input: readonly object[]) => unknown;
  try {
    const event = Object.freeze(eventOf(system, cause, (set) => sealPairs(run, set)));
    return check(run, handler(sealState(system, run, values), event, system.params));
  } catch (error) {
    const state = system.fields.map(({ name, type }, i) => {
      if (type === 'choice') return `${name} = ${String(values[i])}`;
      return `${name} = ${domain.show(type === 'pairs' ? (values[i] as S) : domain.alive(values[i] as E))}`;
    });
    const event = Object.entries(eventOf(system, cause, (set) => domain.show(set)));
    throw blame(cause.handler, error, [...state, ...event.map((entry) => entry.join(' = '))].join(', '));
  }
}

/** Runs a handler that may change the state. A protocol without that handler does nothing. */
export function react<S, E>(
  system: System,
  domain: ShownDomain<S, E>,
  values: Values<S, E>,
  trigger: Trigger<S>,
): Reaction<S, E> {
  if (!system.protocol[trigger.handler]) return { values, effects: [] };
  return call(system, domain, values, trigger, (run, returned) => {
    const isOutcome =
      typeof returned === 'object' &&
      returned !== null &&
      Object.getPrototypeOf(returned)?.constructor?.name === 'Object' &&
      Object.keys(returned).every((key) => key === 'state' || key === 'effects');
    if (!isOutcome) throw new TypeError('it must return { state, effects }');
    const { state, effects = [] } = returned as Outcome<State, string, string>;
    return {
      values: state === undefined ? values : (openState(system, run, state) as Values<S, E>),
      effects: effects.map((effect) => checkEffect<S>(system, run, effect)),
    };
  });
}

/** Runs the handler of a request. It has no way to change the state, which makes all askers independent. */
export function respond<S, E>(
  system: System,
  domain: ShownDomain<S, E>,
  values: Values<S, E>,
  query: Query,
): readonly CheckedResponse<S>[] {
  if (!system.protocol[query.handler]) return [];
  return call(system, domain, values, query, (run, returned) => {
    if (!Array.isArray(returned)) {
      throw new TypeError(
        'it must return a list of effects: a request cannot change what its receiver holds',
      );
    }
    return returned.map((response: Response) => checkResponse<S>(system, run, query, response));
  });
}

export function unsubscribesOnAck(system: System): boolean {
  try {
    const { onAck } = system.protocol;
    const effects = onAck ? onAck() : [];
    if (effects.some((effect) => effect?.do !== 'unsubscribe'))
      throw new TypeError('it may only unsubscribe');
    return effects.length > 0;
  } catch (error) {
    throw blame('onAck', error);
  }
}
