import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A file that ships beside the code. In the package this module is one folder deeper, in dist/. */
export function shippedFile(...path: readonly string[]): string {
  const found = ['../../..', '../../../..']
    .map((root) => join(__dirname, root, ...path))
    .find((file) => existsSync(file));
  if (found === undefined) throw new Error(`the installation lacks ${path.join('/')}`);
  return found;
}
