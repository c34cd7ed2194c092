import { describe, expect, it } from 'vitest';
import { replayTwin } from '../../../../checker/witness/replay/twin';
import type { TwinExecution, TwinWitness } from '../../../../checker/witness/format/twin';
import { twinAt } from '../../search/twin/twins';

/** Written out rather than searched for: CAM, Δ = γ = 2δ, two ticks per δ. */
function twin(): TwinWitness {
  const execution = (liar: 0 | 1): TwinExecution => ({
    agents: [
      [
        { server: 2, arrive: -5, leave: -1 },
        { server: liar, arrive: -1, leave: 3 },
        { server: 3, arrive: 3, leave: null },
      ],
    ],
    requests: [liar === 0 ? 0 : 2, liar === 1 ? 0 : 2, 0, 2],
    replies: [
      { server: 1 - liar, value: liar, sent: 2, arrives: 2 },
      { server: liar, value: liar === 0 ? 1 : 0, sent: 0, arrives: 2 },
      { server: 2, value: liar, sent: 3, arrives: 5 },
      { server: 3, value: liar, sent: 2, arrives: 4 },
      { server: 3, value: liar === 0 ? 1 : 0, sent: 3, arrives: 4 },
    ],
  });
  const setting = { model: 'cam', moves: 'sync', dwell: '2', cure: '2', read: '2', resolution: 2 } as const;
  return { format: 1, kind: 'twin', n: 4, f: 1, setting, executions: [execution(0), execution(1)] };
}

type Change = (execution: TwinExecution, witness: TwinWitness) => unknown;

function reasonAfter(change: Change, witness = twin()): string {
  change(witness.executions[0], witness);
  const result = replayTwin(witness);
  return result.ok ? 'accepted' : result.reason;
}

describe('replayTwin', () => {
  it('accepts a legal twin', () => {
    expect(replayTwin(twin())).toEqual({
      ok: true,
      summary: expect.stringContaining('same view (4 replies)'),
    });
  });

  it.each<[string, Change]>([
    ['too many agents', (e) => e.agents.push(e.agents[0])],
    ['stay on s3 is too short', (e) => (e.agents[0][0].leave = -2)],
    ['unsynchronized move to s4', (e) => (e.agents[0][1].leave = e.agents[0][2].arrive = 4)],
    ['before it has left s1', (e) => (e.agents[0][1].leave = null)],
    ['arrives nowhere', (e) => e.agents[0].pop()],
    ['is on s10, but n = 4', (e) => (e.agents[0][0].server = 9)],
    ['s10 replies, but n = 4', (e) => (e.replies[0].server = 9)],
    ['reaches 3 servers', (e) => e.requests.pop()],
    ['delay of the request to s2 is too long', (e) => (e.requests[1] = 3)],
    ['delay of a reply from s2 is too long', (e) => (e.replies[0].arrives = 5)],
    ['arrives before it is sent', (e) => (e.replies[0].arrives = 1)],
    ['sent before the read', (e) => Object.assign(e.replies[1], { sent: -1, arrives: 1 })],
    ['s2 lies at δ, when it is correct', (e) => (e.replies[0].value = 1)],
    ['s3 speaks at δ/2', (e) => e.replies.push({ server: 2, value: 0, sent: 1, arrives: 1 })],
    ['nothing prompts', (e) => e.replies.push({ ...e.replies[0] })],
    ['missing: s2 is correct when the request arrives', (e) => e.replies.shift()],
    ['missing: s3 becomes correct at 3δ/2', (e) => e.replies.splice(2, 1)],
    ['differ: 1 from s1 at δ arrives only in the execution that holds 1', (e) => e.replies.splice(1, 1)],
    ['differ: 0 from s3 at 2δ arrives only in the execution that holds 0', (e) => (e.replies[2].arrives = 4)],
    ['differ: 1 from s1 at δ/2', (e) => (e.replies[1].arrives = 1)],
    ['not a whole number of ticks', (_, w) => Object.assign(w.setting, { dwell: '4/3' })],
    ['dwell must be above 0', (_, w) => Object.assign(w.setting, { dwell: '0' })],
    ['read is too short', (_, w) => Object.assign(w.setting, { read: '1' })],
  ])('names the fault: %s', (reason, change) => {
    expect(reasonAfter(change)).toContain(reason);
  });

  it('holds each round-based model to its own rule for cured servers', () => {
    const as =
      (model: 'garay' | 'bonnet' | 'buhrman'): Change =>
      (_, witness) =>
        (witness.setting = { model });
    const sasaki = (): TwinWitness => twinAt({ model: 'sasaki' }, 4);
    expect(reasonAfter(as('bonnet'), sasaki())).toBe('accepted');
    expect(reasonAfter(as('garay'), sasaki())).toContain('must be silent');
    expect(reasonAfter(as('buhrman'), sasaki())).toContain('lies at round 0');
    expect(reasonAfter((e) => e.replies.push(e.replies[0]), twinAt({ model: 'bonnet' }, 4))).toContain(
      'its one message',
    );
  });
});
