/**
 * A copy of `cum-paper`, the paper's CUM protocol as printed.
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
  forward,
  nothing,
  pairs,
  push,
  startRound,
  subscribe,
  unsubscribe,
} from 'mbcheck';
import type { Expiring, Pairs } from 'mbcheck';

/** All that a server holds. `safe` is the paper's V_safe. */
function held(state: { readonly V: Pairs; readonly safe: Pairs; readonly W: Expiring }): Pairs {
  return state.V.union(state.safe, state.W.values());
}

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cum-paper',

  // A server never learns that an agent has left it, so it rebuilds its values every 2δ.
  model: 'cum',

  // visits(T) is the most servers that one agent touches in Tδ. The paper's k is visits(2) - 1.
  params: ({ f, visits }) => ({
    reply: (3 * visits(2) - 2) * f + 1,
    echo: Math.max(3 * visits(2) - 3, 4) * f + 1,
    slots: 3,
    life: duration(4),
  }),

  // timerCheck() is the expiry of W.
  state: ({ life }) => ({ V: pairs(), safe: pairs(), W: expiring(life) }),

  // The subscribers of `read` are the paper's pending_read and echo_read together.
  rounds: ({ reply, echo }) => ({
    read: { wait: 2, quorum: reply, tagged: false },
    maintenance: { wait: 2, quorum: echo, tagged: true },
  }),

  timers: () => ({ maintenance: { every: 2 } }),

  // maintenance(): V_safe becomes V, and ECHO_REQ goes out with a fresh nonce.
  onTimer: (state) => ({
    state: { ...state, V: state.safe, safe: nothing() },
    effects: [startRound('maintenance')],
  }),

  // When some pair has #echo votes.
  onQuorum: (state, { quorum }, { slots }) => {
    const next = { ...state, safe: state.safe.union(quorum).newest(slots) };
    return {
      state: next,
      effects: [push('read', next.safe)],
    };
  },

  // WRITE.
  onWrite: (state, { pair }) => {
    const next = { ...state, W: state.W.add(pair) };
    return {
      state: next,
      effects: [push('read', pair), announce('maintenance', pair)],
    };
  },

  onRequest: (state, { round }, { slots }) => {
    if (round === 'read') {
      // READ: reply, and send READ_FW.
      const reply = held(state).newest(slots);
      return [subscribe(), answer(reply), forward()];
    }
    // ECHO_REQ: the echo also names the readers that this server knows of.
    const echo = state.V.union(state.W.values());
    return [answer(echo, 'read')];
  },

  // READ_FW, and each reader named in an ECHO.
  onForward: (_state, { round }) => (round === 'read' ? [subscribe()] : []),

  // READ_ACK.
  onAck: () => [unsubscribe()],
});
