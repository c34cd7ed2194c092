/** From a model's source to a verifier. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs a command line that has no quoting, and gives what it printed. */
export function outputOf(line: string, cwd?: string): string {
  const [program, ...flags] = line.trim().split(/\s+/);
  const { error, status, stdout, stderr } = spawnSync(program, flags, { cwd, encoding: 'utf8' });
  if (error) throw new Error(`Cannot run ${program}; see docs/benchmarks.md for what to install.`);
  if (status !== 0) throw new Error(`${line} failed:\n${`${stdout}${stderr}`.slice(0, 2000)}`);
  return stdout;
}

/** Copies `model` into `folder` with `header` in front, runs `steps` there, and gives the seconds that they took. */
export function compile(
  model: string,
  header: readonly string[],
  steps: readonly string[],
  folder: string,
): number {
  const source = readFileSync(join(__dirname, '..', 'models', model), 'utf8');
  writeFileSync(join(folder, model), [...header, source].join('\n'));
  const began = performance.now();
  for (const step of steps) outputOf(step, folder);
  return (performance.now() - began) / 1000;
}
