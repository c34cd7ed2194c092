import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '..', '..');

/** The command's tests run dist/, which starts ten times faster than the source. It is rebuilt if it is out of date. */
export default function setup() {
  const changed = (path: string) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inside = (folder: string) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  const sources = ['index.ts', 'library.ts', ...['model', 'checker', 'proofs'].flatMap(inside)];
  if (sources.some((path) => changed(path) > changed('dist/index.js'))) {
    execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: ROOT, stdio: 'inherit' });
  }
}
