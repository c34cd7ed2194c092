/** Each of these would run for hours, or abort, if its limit did not hold. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, mbcheck, start } from '../../support/cli';
import { edited } from '../../support/protocol-text';
import { scratchFolder } from '../../support/scratch';

const SPLIT = 'const split = (k: number): number => (k > 0 ? split(k - 1) + split(k - 1) : 1);';
const atTop = (code: string) => edited('const keep', `${SPLIT} ${code}; const keep`);
const inWrite = (code: string) => edited('const next', `${code}; const next`);
const FLOOD = 'Array.from({ length: 1e9 }, () => [1])';

async function checked(text: string, flags: string) {
  const { code, stdout, stderr } = await mbcheck(
    `check --n 7 --protocol my.ts --json ${flags}`,
    scratchFolder({ 'my.ts': text }),
  );
  return { code, stderr, ...JSON.parse(stdout) };
}

test.each([
  ['timeout', 'top-level code', atTop('split(99)')],
  ['timeout', 'declaration params', atTop('').replace('enough: ', 'slow: split(99), enough: ')],
  ['memory', 'handler onWrite', inWrite('const all: number[][] = []; while (all.length >= 0) all.push([1])')],
  ['memory', 'handler onWrite', inWrite(FLOOD)],
  ['memory', 'handler onWrite', inWrite('new Array(3e7).fill(0.5).map((x) => [x])')],
  ['memory', 'top-level code', atTop('new Array(3e7).fill(0.5).map((x) => [x])')],
])('the %s limit ends the %s, and names it', async (cause, place, text) => {
  expect(await checked(text, cause === 'timeout' ? '--timeout 3' : '--memory 200')).toMatchObject({
    code: 3,
    stderr: '',
    format: 1,
    verdict: 'inconclusive',
    config: { n: 7, f: 1 },
    cause,
    reason: expect.stringContaining(place),
  });
});

test('a run that is stopped from outside still obeys --expect', async () => {
  expect(await checked(inWrite(FLOOD), '--memory 200 --expect inconclusive')).toMatchObject({ code: 0 });
  expect(await checked(atTop(''), '--timeout 0.01 --expect valid')).toMatchObject({
    code: 1,
    stderr: 'Expected valid, and the verdict is inconclusive.\n',
  });
});

test('an audit is cut short as an audit', async () => {
  const folder = scratchFolder({ 'my.ts': atTop('split(99)') });
  const { code, stdout } = await mbcheck('audit my.ts --json --timeout 3', folder);
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, ok: false, status: 'inconclusive' });
});

test('audit and derive name the handler that takes their process down', async () => {
  const folder = scratchFolder({ 'my.ts': inWrite('new Array(2 ** 30).fill(1)') });
  const json = async (command: string) =>
    JSON.parse((await mbcheck(`${command} my.ts --json --memory 200`, folder)).stdout);
  const reason = expect.stringContaining('handler onWrite');
  expect(await json('audit')).toMatchObject({ status: 'inconclusive', reason });
  expect(await json('derive')).toMatchObject({ reason, config: { protocol: 'my.ts', model: 'cam', f: 1 } });
});

test('a small heap ends as inconclusive, and says that --memory is capped', async () => {
  const small = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { code, stdout, stderr } = await mbcheck(
    'check --n 13 --resolution 60 --memory 900 --json',
    ROOT,
    small,
  );
  expect(code).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({
    cause: 'memory',
    reason: expect.not.stringContaining('more --memory'),
  });
  expect(stderr).toMatch(/^--memory 900 is capped at \d+ MB[^\n]*\n$/);
});

test('a run that is ended during --out leaves the folder as it was', async () => {
  const folder = scratchFolder({ 'out/witness.json': 'old', 'out/witness.svg': 'old' });
  const { child, done } = start('check --n 50000 --f 5000 --out out', folder);
  // The result comes first, and the pictures of so large a twin then take seconds.
  child.stdout.once('data', () => child.kill('SIGINT'));
  expect(await done).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/^impossible: /),
    stderr: expect.stringContaining('nothing was saved'),
  });
  expect(readdirSync(join(folder, 'out'))).toEqual(['witness.json', 'witness.svg']);
  expect(readFileSync(join(folder, 'out/witness.json'), 'utf8')).toBe('old');
});

test.each([
  ['the timeout', '--timeout 0.2', 'timeout'],
  ['Ctrl-C', '--timeout 600', 'interrupt'],
])('%s ends a wait for standard input', async (_, flag, cause) => {
  const { child, done } = start(`replay - --json ${flag}`);
  if (cause === 'interrupt') {
    // More than a pipe holds, so the write ends only once the command is reading.
    await new Promise((resolve) => child.stdin.write(' '.repeat(2 ** 22), resolve));
    child.kill('SIGINT');
  }
  const { code, stdout } = await done;
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 3, ok: false, cause });
});
