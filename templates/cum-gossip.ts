/**
 * A copy of `cum-gossip`, a CUM protocol whose servers announce and listen, which is not in the paper.
 *
 * Edit it, then run, with the path of this file for FILE:
 *
 *   mbcheck check --protocol FILE --n N    Is the register valid with N servers?
 *   mbcheck audit FILE                     What did the change do?
 *
 * Each handler is a pure function of (state, event, params). Lengths of time are in δ.
 */
import {
  announce,
  answer,
  defineProtocol,
  duration,
  expiring,
  pairs,
  push,
  startRound,
  subscribe,
} from 'mbcheck';
import type { Expiring, Pairs } from 'mbcheck';

/** All that a server holds. */
function held(state: { readonly V: Pairs; readonly W: Expiring }): Pairs {
  return state.V.union(state.W.values());
}

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cum-gossip',

  // Nobody asks: every server announces what it holds each beat, and listens for one window of δ + beat.
  model: 'cum',

  // A server lies for a beat and a window after its agent has left. A round hears its window, and δ before it.
  params: ({ f, visits, chosen }) => {
    const beat = chosen('beat', duration('1/3'));
    const votes = visits(beat.mul(3).add(3)) * f + 1;
    return { reply: votes, echo: votes, slots: 3, beat };
  },

  state: ({ beat }) => ({ V: pairs(), W: expiring(beat.add(1)) }),

  rounds: ({ reply, echo, beat }) => ({
    read: { wait: 2, quorum: reply, tagged: true },
    gossip: {
      wait: beat.add(1),
      quorum: echo,
      tagged: false,
      listens: true,
      overlap: beat.add(1).div(beat).ceil().valueOf(),
    },
  }),

  timers: ({ beat }) => ({ beat: { every: beat } }),

  // A server that an agent leaves during a write still gets a copy.
  writer: ({ beat }) => ({ repeatsEvery: beat }),

  onTimer: (state) => ({ effects: [startRound('gossip'), announce('gossip', held(state))] }),

  // The result of each round replaces V.
  onRoundEnd: (state, { quorum }, { slots }) => {
    const next = { ...state, V: quorum.newest(slots) };
    return { state: next, effects: [push('read', held(next))] };
  },

  // W bridges the time until the rounds have picked the write up.
  onWrite: (state, { pair }) => {
    const next = { ...state, W: state.W.add(pair) };
    return { state: next, effects: [announce('gossip', held(next)), push('read', held(next))] };
  },

  onRequest: (state) => [subscribe(), answer(held(state))],
});
