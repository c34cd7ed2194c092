/** All that a protocol file imports. */
export {
  announce,
  answer,
  dropSubscribers,
  forward,
  push,
  retract,
  setTimer,
  startRound,
  subscribe,
  unsubscribe,
} from './effects';
export type { Effect, Response } from './effects';
export { counter, expiring, flag, oneOf, pairs } from './fields';
export { defineProtocol } from './protocol';
export type { Protocol, Setting } from './protocol';
export { nothing } from './sets';
export type { Expiring, Pairs } from './sets';
export { duration } from './time';
export type { Duration, DurationLike } from './time';
