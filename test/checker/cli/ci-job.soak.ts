import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/cli';
import { edited } from '../../support/protocol-text';
import { scratchFolder } from '../../support/scratch';

/** The steps of the job in the manual, after the install, with this checkout for `npx mbcheck`. */
const STEPS = [...readFileSync(join(ROOT, 'docs/audit.md'), 'utf8').matchAll(/^ +- run: (?!npm ci)(.*)$/gm)]
  .map(([, step]) => step.replace('npx mbcheck', '"$NODE" "$MAIN"'))
  .join('\n');

const git = (cwd: string, ...words: string[]) =>
  execFileSync(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false', ...words],
    { cwd, stdio: 'pipe' },
  );

test.each([
  ['regression', 'export const spare = 0;\n', 1],
  ['clean', '// One more than the liars.\nexport const spare = 1;\n', 0],
])('the CI job of the manual finds %s in a change to an imported file', (status, change, exit) => {
  const target = scratchFolder({
    'protocol.ts': edited(
      'const keep',
      "import { spare } from './lib/spare';\nconst keep",
      '* f + 1',
      '* f + spare',
    ),
    'lib/spare.ts': 'export const spare = 1;\n',
  });
  git(target, 'init', '--initial-branch', 'main');
  git(target, 'add', '.');
  git(target, 'commit', '-m', 'Begin');
  const pull = scratchFolder();
  git(pull, 'clone', target, '.');
  writeFileSync(join(pull, 'lib/spare.ts'), change);
  git(pull, 'commit', '-am', 'Change');

  const summary = join(scratchFolder(), 'summary.md');
  const env = {
    ...process.env,
    NODE: process.execPath,
    MAIN: join(ROOT, 'dist/checker/cli/main.js'),
    GITHUB_BASE_REF: 'main',
    GITHUB_STEP_SUMMARY: summary,
  };
  const job = spawnSync('bash', ['-ec', STEPS], { cwd: pull, env, encoding: 'utf8' });
  expect(job.status, job.stderr).toBe(exit);
  expect(readFileSync(summary, 'utf8').split('\n')[0]).toContain(status);
});
