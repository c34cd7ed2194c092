/**
 * A copy of `cum`, the paper's CUM protocol with repairs.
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
  basedOn: 'cum',

  // A server never learns that an agent has left it, so it rebuilds its values every 2δ.
  model: 'cum',

  // visits(T) is the most servers that one agent touches in Tδ. The paper's k is visits(2) - 1.
  params: ({ f, visits }) => ({
    reply: visits(6) * f + 1,
    echo: visits(6) * f + 1,
    slots: 3,
    life: duration(4),
  }),

  // timerCheck() is the expiry of W.
  state: ({ life }) => ({ V: pairs(), safe: pairs(), W: expiring(life) }),

  // The subscribers of `read` are the paper's pending_read and echo_read together.
  rounds: ({ reply, echo }) => ({
    read: { wait: 2, quorum: reply, tagged: true },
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
      effects: [push('read', held(next)), push('maintenance', held(next))],
    };
  },

  // WRITE.
  onWrite: (state, { pair }) => {
    const next = { ...state, W: state.W.add(pair) };
    return {
      state: next,
      effects: [push('read', held(next)), push('maintenance', held(next))],
    };
  },

  onRequest: (state, { round }) => {
    if (round === 'read') {
      // READ: reply, and send READ_FW.
      const reply = held(state);
      return [subscribe(), answer(reply), forward()];
    }
    // ECHO_REQ: the echo also names the readers that this server knows of.
    const echo = held(state);
    return [subscribe(), answer(echo, 'read')];
  },

  // READ_FW, and each reader named in an ECHO.
  onForward: (_state, { round }) => (round === 'read' ? [subscribe()] : []),

  // READ_ACK.
  onAck: () => [unsubscribe()],
});
