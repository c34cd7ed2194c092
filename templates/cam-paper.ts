/**
 * A copy of `cam-paper`, the paper's CAM protocol as printed.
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
  dropSubscribers,
  nothing,
  pairs,
  push,
  retract,
  setTimer,
  startRound,
  subscribe,
  unsubscribe,
} from 'mbcheck';

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cam-paper',

  // A server learns when an agent has left it, and then rebuilds its values from the others' echoes.
  model: 'cam',

  // visits(2) is the most servers that one agent touches in 2δ: the paper's k + 1.
  params: ({ f, visits }) => ({
    reply: visits(2) * f + 1,
    echo: Math.max(visits(2) * f, 1),
    slots: 3,
  }),

  state: () => ({ V: pairs() }),

  // The subscribers of `read` are the paper's pending_read, and those of `maintenance` its curing.
  rounds: ({ reply, echo }) => ({
    read: { wait: 2, quorum: reply, tagged: false },
    maintenance: {
      wait: 2,
      quorum: echo,
      tagged: false,
      retractable: true,
    },
  }),

  // awareAll() sends ⊥ a second time, δ after the first.
  timers: () => ({ awareAll: { after: 1 } }),
  onTimer: () => ({ effects: [retract('maintenance')] }),

  // maintenance(), up to its wait: forget everything and send ECHO_REQ.
  onCured: () => ({
    state: { V: nothing() },
    effects: [
      dropSubscribers('read'),
      dropSubscribers('maintenance'),
      startRound('maintenance'),
      retract('maintenance'),
      setTimer('awareAll'),
    ],
  }),

  // maintenance(), after its wait: adopt the newest pairs that have #echo votes.
  onRoundEnd: (state, { quorum }, { slots }) => {
    const V = state.V.union(quorum).newest(slots);
    return {
      state: { V },
      effects: [push('maintenance', V)],
    };
  },

  // WRITE.
  onWrite: (state, { pair }, { slots }) => {
    const V = state.V.union(pair).newest(slots);
    return { state: { V }, effects: [push('read', pair), push('maintenance', V)] };
  },

  // READ and ECHO_REQ.
  onRequest: (state) => (state.V.isEmpty() ? [subscribe()] : [subscribe(), answer(state.V)]),

  // READ_ACK.
  onAck: () => [unsubscribe()],
});
