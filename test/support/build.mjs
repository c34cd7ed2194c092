import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { ROOT, isBuilt } from '../../scripts/is-built.mjs';

/** The command's tests run dist/, which starts ten times faster than the source. */
export default function setup() {
  if (!isBuilt()) execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: ROOT, stdio: 'inherit' });
}
