export interface Pieces {
  /** Top-level code, on line 3. */
  readonly top?: string;
  /** The first statements of `onWrite`, on line 10. */
  readonly body?: string;
  /** The first statements of `params`, on line 6. */
  readonly params?: string;
}

/** A small protocol file with room for the code under test. */
export function protocolText({ top = '', body = '', params = '' }: Pieces = {}): string {
  return `import { answer, defineProtocol, duration, nothing, pairs, push } from 'mbcheck';
import type { Duration, Effect, Pairs } from 'mbcheck';
${top}
export default defineProtocol({
  model: 'cum',
  params: (setting) => { ${params} return { reply: setting.f + 1, life: duration(2) }; },
  state: () => ({ V: pairs() }),
  rounds: ({ reply }) => ({ read: { wait: 2, quorum: reply, tagged: true } }),
  onWrite: (state, event, params) => {
    ${body}
    return { state: { V: state.V.union(event.pair) } };
  },
  onRequest: (state) => [answer(state.V)],
});
`;
}

/** A CAM protocol that is valid on 7 servers. Each member has a line of its own, so that a test can name the line. */
const RECOVERING = `import { answer, counter, defineProtocol, duration, expiring, flag, nothing, oneOf, pairs, push, setTimer, startRound, subscribe } from 'mbcheck';
import type { Effect, Pairs } from 'mbcheck';
const keep = (old: Pairs, more: Pairs) => old.union(more).newest(3);
export default defineProtocol({
  model: 'cam',
  params: ({ f, dwell, visits }) => ({ enough: visits(2) * f + 1 }),
  state: () => ({ V: pairs() }),
  rounds: ({ enough }) => ({
    read: { wait: 2, quorum: enough, tagged: true },
    repair: { wait: 2, quorum: enough, tagged: true },
  }),
  onRequest: (state) => [subscribe(), answer(state.V)],
  onCured: (state) => ({ state: { ...state, V: nothing() }, effects: [startRound('repair')] }),
  onRoundEnd: (state, { round, quorum }) => {
    const V = keep(state.V, quorum);
    return { state: { ...state, V }, effects: [push('read', V), push('repair', V)] };
  },
  onWrite: (state, { pair }) => {
    const next = keep(state.V, pair);
    const effects = [push('read', next), push('repair', next)];
    return { state: { ...state, V: next }, effects };
  },
});
`;

/** That protocol with each text in turn replaced by the one after it. */
export function edited(...edits: readonly string[]): string {
  let text = RECOVERING;
  for (let i = 0; i < edits.length; i += 2) {
    if (!text.includes(edits[i])) throw new Error(`the protocol has no ${edits[i]}`);
    text = text.replace(edits[i], () => edits[i + 1]);
  }
  return text;
}
