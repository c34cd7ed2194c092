/**
 * A copy of `cum-fast`, a CUM protocol with overlapping rounds, which is not in the paper.
 *
 * Edit it, then run, with the path of this file for FILE:
 *
 *   mbcheck check --protocol FILE --n N    Is the register valid with N servers?
 *   mbcheck audit FILE                     What did the change do?
 *
 * Each handler is a pure function of (state, event, params). Lengths of time are in δ.
 */
import {
  answer,
  defineProtocol,
  duration,
  expiring,
  pairs,
  push,
  startRound,
  subscribe,
  unsubscribe,
} from 'mbcheck';
import type { Expiring, Pairs } from 'mbcheck';

/** All that a server holds. */
function held(state: { readonly V: Pairs; readonly W: Expiring }): Pairs {
  return state.V.union(state.W.values());
}

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cum-fast',

  // Rounds overlap, so a server that an agent has left is rid of its junk within 3δ.
  model: 'cum',

  // visits(5) is the most servers that one agent touches in 3δ of curing and the 2δ of a round.
  params: ({ f, visits }) => ({
    reply: visits(5) * f + 1,
    echo: visits(5) * f + 1,
    slots: 3,
    life: duration(3),
  }),

  state: ({ life }) => ({ V: pairs(), W: expiring(life) }),

  rounds: ({ reply, echo }) => ({
    read: { wait: 2, quorum: reply, tagged: true },
    maintenance: { wait: 2, quorum: echo, tagged: true, overlap: 2 },
  }),

  timers: () => ({ maintenance: { every: 1 } }),

  onTimer: () => ({ effects: [startRound('maintenance')] }),

  // The result of each round replaces V.
  onRoundEnd: (state, { quorum }, { slots }) => {
    const next = { ...state, V: quorum.newest(slots) };
    return { state: next, effects: [push('read', held(next)), push('maintenance', held(next))] };
  },

  // W bridges the time until the rounds have picked the write up.
  onWrite: (state, { pair }) => {
    const next = { ...state, W: state.W.add(pair) };
    return { state: next, effects: [push('read', held(next)), push('maintenance', held(next))] };
  },

  onRequest: (state) => [subscribe(), answer(held(state))],

  onAck: () => [unsubscribe()],
});
