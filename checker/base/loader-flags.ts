import { extname } from 'node:path';

/** What Node needs to run our modules in another thread or process. In a checkout they may be the source. */
export function loaderFlags(): string[] {
  return extname(__filename) === '.ts' ? ['-r', require.resolve('ts-node/register/transpile-only')] : [];
}
