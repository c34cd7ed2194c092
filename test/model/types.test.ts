import { expect, test } from 'vitest';
import { compileProtocolSource } from '../../checker/protocol/load/compile';

const source = (round: string) => `
import { answer, defineProtocol, duration, expiring, nothing, pairs, setTimer, startRound } from 'mbcheck';
export default defineProtocol({
  model: 'cam',
  params: ({ f }) => ({ votes: f + 1, period: duration(2) }),
  state: ({ period }) => ({ V: pairs(), W: expiring(period) }),
  rounds: ({ votes }) => ({
    read: { wait: 2, quorum: votes, tagged: true },
    sync: { wait: 2, quorum: votes, tagged: true },
  }),
  timers: ({ period }) => ({ tick: { after: period } }),
  onTimer: () => ({ effects: [startRound('${round}'), setTimer('tick')] }),
  onRequest: (state) => [answer(state.V)],
  onWrite: (state) => ({ state: { ...state, V: nothing() } }),
});`;

test('a handler without arguments may use declarations that take parameters', () => {
  const plain = source('sync')
    .replace(', W: expiring(period)', '')
    .replace('(state) => ({ state: { ...state, V', '() => ({ state: { V');
  for (const text of [source('sync'), plain]) expect(compileProtocolSource(text).lines.onTimer.line).toBe(12);
});

test('a misspelt round is a type error that names it', () => {
  expect(() => compileProtocolSource(source('snyc'))).toThrow(
    /protocol.ts:12:[^]*"snyc"' is not assignable to type '[^']*"sync"/,
  );
});
