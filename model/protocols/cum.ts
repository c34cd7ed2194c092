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
} from '../authoring';
import type { Expiring, Pairs, Protocol } from '../authoring';

/** With all of these off the protocol is `cum-paper`; with all on it is `cum`. */
export interface CumRepairs {
  /** A reply, and an ACK, names the read that it belongs to. */
  readonly tagReads: boolean;
  /** #echo and #reply are out of the liars' reach. */
  readonly safeQuorums: boolean;
  /** A server that has recovered tells the servers who asked meanwhile, and not only the readers. */
  readonly pushOnRecovery: boolean;
  /** A server answers with all that it holds, uncut. */
  readonly answerAll: boolean;
  /** A write is echoed under the nonce of each open round. */
  readonly pushOnWrite: boolean;
}

/** All that a server holds. `safe` is the paper's V_safe. */
function held(state: { readonly V: Pairs; readonly safe: Pairs; readonly W: Expiring }): Pairs {
  return state.V.union(state.safe, state.W.values());
}

export function cumWith(repairs: CumRepairs): Protocol {
  return defineProtocol({
    // A server never learns that an agent has left it, so it rebuilds its values every 2δ.
    model: 'cum',

    // visits(T) is the most servers that one agent touches in Tδ. The paper's k is visits(2) - 1.
    params: ({ f, visits }) => ({
      reply: repairs.safeQuorums ? visits(6) * f + 1 : (3 * visits(2) - 2) * f + 1,
      echo: repairs.safeQuorums ? visits(6) * f + 1 : Math.max(3 * visits(2) - 3, 4) * f + 1,
      slots: 3,
      life: duration(4),
    }),

    // timerCheck() is the expiry of W.
    state: ({ life }) => ({ V: pairs(), safe: pairs(), W: expiring(life) }),

    // The subscribers of `read` are the paper's pending_read and echo_read together.
    rounds: ({ reply, echo }) => ({
      read: { wait: 2, quorum: reply, tagged: repairs.tagReads },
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
        effects: repairs.pushOnRecovery
          ? [push('read', held(next)), push('maintenance', held(next))]
          : [push('read', next.safe)],
      };
    },

    // WRITE.
    onWrite: (state, { pair }) => {
      const next = { ...state, W: state.W.add(pair) };
      return {
        state: next,
        effects: repairs.pushOnWrite
          ? [push('read', held(next)), push('maintenance', held(next))]
          : [push('read', pair), announce('maintenance', pair)],
      };
    },

    onRequest: (state, { round }, { slots }) => {
      if (round === 'read') {
        // READ: reply, and send READ_FW.
        const reply = repairs.answerAll ? held(state) : held(state).newest(slots);
        return [subscribe(), answer(reply), forward()];
      }
      // ECHO_REQ: the echo also names the readers that this server knows of.
      const echo = repairs.answerAll ? held(state) : state.V.union(state.W.values());
      return [...(repairs.pushOnRecovery || repairs.pushOnWrite ? [subscribe()] : []), answer(echo, 'read')];
    },

    // READ_FW, and each reader named in an ECHO.
    onForward: (_state, { round }) => (round === 'read' ? [subscribe()] : []),

    // READ_ACK.
    onAck: () => [unsubscribe()],
  });
}
