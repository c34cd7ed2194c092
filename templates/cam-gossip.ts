/**
 * A copy of `cam-gossip`, a CAM protocol whose servers announce and listen, which is not in the paper.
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
  nothing,
  pairs,
  push,
  startRound,
  subscribe,
} from 'mbcheck';

export default defineProtocol({
  // What an audit compares this file with.
  basedOn: 'cam-gossip',

  // Nobody asks: every server announces what it holds each beat, and one that was left listens for δ + beat.
  model: 'cam',

  // Only hosts lie. A round hears its own δ + beat, and δ before it.
  params: ({ f, visits, chosen }) => {
    const beat = chosen('beat', duration('1/4'));
    const votes = visits(beat.add(2)) * f + 1;
    return { reply: votes, echo: votes, slots: 3, beat };
  },

  state: () => ({ V: pairs() }),

  rounds: ({ reply, echo, beat }) => ({
    read: { wait: 2, quorum: reply, tagged: true },
    gossip: { wait: beat.add(1), quorum: echo, tagged: false, listens: true },
  }),

  timers: ({ beat }) => ({ beat: { every: beat } }),

  // A server that an agent leaves during a write still gets a copy.
  writer: ({ beat }) => ({ repeatsEvery: beat }),

  onTimer: (state) => ({ effects: [announce('gossip', state.V)] }),

  onCured: () => ({ state: { V: nothing() }, effects: [startRound('gossip')] }),

  onRoundEnd: (state, { quorum }, { slots }) => {
    const V = state.V.union(quorum).newest(slots);
    return { state: { V }, effects: [announce('gossip', V), push('read', V)] };
  },

  onWrite: (state, { pair }, { slots }) => {
    const V = state.V.union(pair).newest(slots);
    return { state: { V }, effects: [announce('gossip', V), push('read', V)] };
  },

  onRequest: (state) => [subscribe(), answer(state.V)],
});
