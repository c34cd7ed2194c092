import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { shippedSource } from '../../../checker/protocol/init/shipped-source';
import { ROOT, mbcheck, scratchFolder, start } from '../../support/cli';

test.each([
  ['check -n 11 -f=1', 1, /^impossible: /],
  ['check --n=4 --model CAM --dwell 2,0 --expect impossible', 0, /^impossible: /],
  ['check --n 7 --model cam --expect violated', 1, /^valid: /],
  ['check --n 13 --resolution 12 --timeout 0.2', 3, /^inconclusive: [^]*ran out of time/],
  ['bound --model cam --dwell 4/3', 0, /closed form +6, which differs/],
  ['bound --n 13', 0, /^no twin exists/],
  ['check --help', 0, /Examples:\n {2}mbcheck check --n 11/],
])('%s exits %i', async (args, code, output) => {
  const result = await mbcheck(args);
  expect(result.stdout).toMatch(output);
  expect(result.stdout).not.toContain('\x1b');
  expect(result.code).toBe(code);
});

test.each([
  ['check --n 11 --dwel 2', /Did you mean --dwell/],
  ['check --n 11 --n 12', /given twice/],
  ['chek', /Did you mean check/],
  ['bound --model garay --dwell 2', /does not apply to garay/],
  ['audit cum --json --markdown', /cannot be used with/],
  [
    'check --n 13 --resolution 12 --out package.json/out',
    /cannot write to package.json.out: a part of the path is a file/,
  ],
  ['replay package.json', /not an mbcheck witness/],
])('%s gets one line and exit 2', async (args, cause) => {
  const { code, stderr } = await mbcheck(args);
  expect(stderr).toMatch(/^error: [^\n]*\n$/);
  expect(stderr).toMatch(cause);
  expect(code).toBe(2);
});

test('--json prints one object and nothing else', async () => {
  const [checked, bounded, refused, version] = await Promise.all(
    ['check --n 7 --model cam --json', 'bound --dwell 3 --json', 'check --json', '--version'].map((args) =>
      mbcheck(args),
    ),
  );
  expect(JSON.parse(checked.stdout)).toMatchObject({
    format: 1,
    verdict: 'valid',
    config: { n: 7, f: 1, dwell: '1' },
    stats: { maintenanceRan: true },
  });
  expect(JSON.parse(bounded.stdout)).toMatchObject({ format: 1, minServers: 7, formula: 6 });
  expect(JSON.parse(refused.stdout)).toEqual({ format: 1, error: expect.stringContaining('--n is missing') });
  expect(version.stdout.trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
});

test('flags that npm has kept are answered with a hint', async () => {
  const npm = {
    npm_lifecycle_event: 'check',
    npm_lifecycle_script: 'node scripts/mbcheck.mjs check',
    npm_config_force: 'true',
  };
  const plain = await mbcheck('check 11 1', ROOT, npm);
  expect(plain).toMatchObject({ code: 2, stderr: expect.stringMatching(/Put -- after "npm run check"/) });
  expect(await mbcheck('check', ROOT, { ...npm, npm_config_dwell: '3/2' })).toEqual(plain);
  expect(await mbcheck('check --n 11', ROOT, npm)).toMatchObject({ code: 1, stderr: '' });
});

test('--out leaves nothing stale beside a witness, which replays however it was saved', async () => {
  const folder = scratchFolder();
  await mbcheck('check --n 6 --model cam --out out', folder);
  const ofTwin = readdirSync(join(folder, 'out'));
  writeFileSync(join(folder, 'out', 'notes.txt'), 'mine');
  await mbcheck('check --n 7 --protocol cam-paper --out out', folder);
  expect(ofTwin).toContain('witness.0.itf.json');
  expect(readdirSync(join(folder, 'out')).sort()).toEqual([
    'notes.txt',
    'witness.html',
    'witness.itf.json',
    'witness.json',
    'witness.svg',
    'witness.tex',
  ]);
  const text = readFileSync(join(folder, 'out', 'witness.json'), 'utf8');
  writeFileSync(join(folder, 'wide.json'), `\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  writeFileSync(join(folder, 'altered.json'), text.replace('"f": 1', '"f": 0'));
  const [plain, wide, altered] = await Promise.all(
    ['out/witness.json', 'wide.json', 'altered.json --out other'].map((args) =>
      mbcheck(`replay ${args}`, folder),
    ),
  );
  expect(plain).toMatchObject({ code: 0, stdout: expect.stringMatching(/^accepted: /) });
  expect(wide).toEqual(plain);
  const piped = start('replay -', folder);
  piped.child.stdin.end(readFileSync(join(folder, 'wide.json')));
  expect(await piped.done).toEqual(plain);
  expect(altered).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^rejected: step 1 .*too many agents/),
  });
  expect(readdirSync(join(folder, 'other'))).toEqual([]);
});

test('a handler that throws is reported with its line and input, and one that never returns ends at the timeout', async () => {
  const folder = scratchFolder();
  const source = shippedSource('cam');
  const opening = 'onWrite: (state, { pair }, { slots }) => {';
  const line = source.slice(0, source.indexOf(opening)).split('\n').length;
  writeFileSync(
    join(folder, 'throws.ts'),
    source.replace(opening, `${opening} if (slots) throw new Error('oops');`),
  );
  writeFileSync(join(folder, 'spins.ts'), source.replace(opening, `${opening} while (slots) continue;`));
  const [throws, spins] = await Promise.all([
    mbcheck('check --n 7 --protocol throws.ts', folder),
    mbcheck('check --n 7 --protocol spins.ts --timeout 2', folder),
  ]);
  expect(throws.code).toBe(2);
  expect(throws.stderr).toMatch(new RegExp(`throws.ts:${line}:\\d+: onWrite: oops[^]*called with V = `));
  expect(spins.code).toBe(3);
  expect(spins.stdout.replace(/\s+/g, ' ')).toContain(
    `inside the handler onWrite. Check that it always returns. It is at spins.ts:${line}.`,
  );
});

test('Ctrl-C ends a search as inconclusive', async () => {
  const folder = scratchFolder();
  const { child, done } = start(
    'check --n 25 --f 2 --resolution 6 --method placements --json --out out',
    folder,
  );
  // The folder is made just before the search begins.
  while (!existsSync(join(folder, 'out'))) await sleep(50);
  await sleep(1000);
  child.kill('SIGINT');
  const { code, stdout } = await done;
  expect(JSON.parse(stdout)).toMatchObject({ verdict: 'inconclusive', cause: 'interrupt' });
  expect(code).toBe(3);
});

test('replay - says that nothing came', async () => {
  const { child, done } = start('replay -');
  child.stdin.end();
  expect(await done).toMatchObject({ code: 2, stderr: 'error: standard input is empty\n' });
});

test('a closed pipe is no error', async () => {
  const { child, done } = start('check --n 7 --model cam');
  child.stdout.destroy();
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});
