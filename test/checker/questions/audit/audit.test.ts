import { expect, test } from 'vitest';
import { runAudit } from '../../../../checker/questions/audit/audit';
import { subjectOf } from '../../../../checker/protocol/source';
import { shippedSource } from '../../../../checker/protocol/init/shipped-source';
import { compileProtocolSource } from '../../../../checker/protocol/load/compile';
import { reportAudit } from '../../../../checker/show/text/audit';
import { auditMarkdown } from '../../../../checker/show/text/audit-markdown';
import { code, codeBlock } from '../../../../checker/show/text/markdown';
import { replay } from '../../../../index';

function edited(base: string, from: string, to: string, file = 'my.ts') {
  const source = shippedSource(base);
  expect(source).toContain(from);
  const line = source.slice(0, source.indexOf(from)).split('\n').length;
  return { line, protocol: compileProtocolSource(source.replace(from, to), file) };
}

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

test('#echo lowered by one is a regression at its line, with a witness that cites the file', async () => {
  const file = '<b>`my|*.ts';
  const { protocol, line } = edited('cum', 'echo: visits(6) * f + 1', 'echo: visits(6) * f', file);
  const audit = await runAudit({ protocol, f: 1 }, {});
  const { ok, status, changes, witness, steps } = audit.result;
  expect({ ok, status, changes }).toMatchObject({
    ok: false,
    status: 'regression',
    changes: [{ name: 'params.echo', file, line }],
  });
  expect(replay(witness, { protocol: subjectOf(protocol).protocol }).ok).toBe(true);
  expect(steps).toContainEqual(
    expect.objectContaining({ member: 'onQuorum', file, line: protocol.lines.onQuorum.line }),
  );
  expect(reportAudit(audit)).toMatch(/^regression: /);
  expect(auditMarkdown(audit)).toContain(`- \`\`${file}:${line}\`\` \`params.echo\` changed`);
});

test('cum-fast is an improvement on cum', async () => {
  const audit = await runAudit({ protocol: 'cum-fast', against: 'cum', f: 1 }, {});
  expect(reportAudit(audit)).toMatch(/^improvement: .*13 → 11 servers/);
  expect(audit.result.ok).toBe(true);
});

test('a handler that nothing calls is listed', async () => {
  const { protocol, line } = edited('cam', 'onAck:', 'onTimer: () => ({}), onAck:');
  const { result } = await runAudit({ protocol, f: 1 }, {});
  expect(result).toMatchObject({ status: 'clean', neverRan: [{ handler: 'onTimer', file: 'my.ts', line }] });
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
