/**
 * A copy of `cam-sync`, a CAM protocol for synchronized moves, which is not in the paper.
 *
 * Edit it, then run, with the path of this file for FILE:
 *
 *   mbcheck check --protocol FILE --n N    Is the register valid with N servers?
 *   mbcheck audit FILE                     What did the change do?
 *
 * Each handler is a pure function of (state, event, params). Lengths of time are in δ.
 */
import { announce, answer, defineProtocol, nothing, pairs, push, startRound, subscribe } from 'mbcheck';

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cam-sync',

  // Agents move at common instants. At each one every server announces, and those that were just left listen for δ.
  model: 'cam',

  // Only hosts lie. A read hears 2δ, and so does a round that listens for δ and also hears the δ before it.
  params: ({ f, visits }) => ({ reply: visits(2) * f + 1, echo: visits(2) * f + 1, slots: 3 }),

  state: () => ({ V: pairs() }),

  rounds: ({ reply, echo }) => ({
    read: { wait: 2, quorum: reply, tagged: true },
    gossip: { wait: 1, quorum: echo, tagged: false, listens: true },
  }),

  timers: () => ({ move: { every: 'move' } }),

  // So a write has reached every server that is no host by the time agents move again.
  writer: () => ({ waitsForMove: true }),

  onTimer: (state) => ({ effects: [announce('gossip', state.V)] }),

  onCured: () => ({ state: { V: nothing() }, effects: [startRound('gossip')] }),

  onRoundEnd: (state, { quorum }, { slots }) => {
    const V = state.V.union(quorum).newest(slots);
    return { state: { V }, effects: [push('read', V)] };
  },

  onWrite: (state, { pair }, { slots }) => {
    const V = state.V.union(pair).newest(slots);
    return { state: { V }, effects: [push('read', V)] };
  },

  onRequest: (state) => [subscribe(), answer(state.V)],
});
