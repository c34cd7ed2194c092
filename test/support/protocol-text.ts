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
