import { expect, test } from 'vitest';
import { reportAudit } from '../../../../checker/show/text/audit';
import { code, codeBlock } from '../../../../checker/show/text/markdown';
import { runAudit } from '../../../support/built';
import { flat } from '../../../support/reports';
import { edited } from './edited';

test('a copy that differs only in layout is clean, for any number of workers', async () => {
  const { protocol } = edited('cam', 'slots: 3,', '"slots": /* three */\n (3),');
  const [one, two] = await Promise.all([1, 2].map((workers) => runAudit({ protocol, f: 1 }, { workers })));
  expect(one.result).toMatchObject({ ok: true, status: 'clean', baseline: 'cam', changes: [], neverRan: [] });
  expect(
    one.result.comparisons.map(({ n, after }) => [
      n,
      after.verdict,
      after.leastValid,
      after.cure,
      after.lowerBound,
    ]),
  ).toEqual([
    [7, 'valid', 7, '2', 7],
    [5, 'valid', 5, '2', 5],
  ]);
  expect(two).toEqual(one);
});

test('the windows are shown before and after, and a protocol that needs the common instants gets them', async () => {
  const audit = await runAudit({ protocol: 'cam-sync', against: 'cam', f: 1, dwells: ['1'] }, { workers: 1 });
  expect(audit.result).toMatchObject({
    status: 'improvement',
    moves: 'sync',
    comparisons: [{ losesProof: false, after: { leastValid: 6, exact: true } }],
  });
  expect(flat(reportAudit(audit))).toMatch(/and synchronized moves .* windows of read 2δ, 2δ → 2δ, δ /);
});

test('a handler that nothing calls is listed', async () => {
  const { protocol, line } = edited('cam', 'onAck:', 'onTimer: () => ({}), onAck:');
  const { result } = await runAudit({ protocol, f: 1 }, {});
  expect(result).toMatchObject({ status: 'clean', neverRan: [{ handler: 'onTimer', file: 'my.ts', line }] });
});

test('a key that only a running handler shows is warned of', async () => {
  const { protocol } = edited(
    'cam',
    "startRound('maintenance')",
    "{ ...startRound('maintenance'), delay: 1 }",
  );
  const audit = await runAudit({ protocol, f: 1, dwells: ['2'] }, { workers: 1 });
  expect(audit.result.warnings).toEqual([expect.stringContaining('unknown key delay')]);
  expect(reportAudit(audit)).toMatch(/^clean: .*\nwarning: /);
});

test('a handler that throws is refused with its line', async () => {
  const { protocol, line } = edited(
    'cam',
    'onAck: () => [unsubscribe()]',
    "onAck: () => { throw new Error('no'); }",
  );
  await expect(runAudit({ protocol, f: 1 }, {})).rejects.toThrow(new RegExp(`my.ts:${line}:\\d+: onAck: no`));
});

test('an audit that is cut short does not pass', async () => {
  const { result } = await runAudit({ protocol: 'cum', f: 1 }, { timeout: 0.001 });
  expect(result).toMatchObject({ ok: false, status: 'inconclusive', neverRan: null });
});

test("a user's text cannot end its code span or block", () => {
  expect(code('`a``\nb')).toBe('``` `a`` b ```');
  expect(codeBlock('```\n# x')).toBe('````text\n```\n# x\n````');
});
