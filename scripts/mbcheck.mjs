// The command in a checkout. ts-node runs the source as it stands, but takes seconds to start, so dist/ is used for as long
// as it is up to date.
import { createRequire } from 'node:module';
import { isBuilt } from './is-built.mjs';

const require = createRequire(import.meta.url);

if (isBuilt()) {
  require('../dist/checker/cli/main.js');
} else {
  require('ts-node/register/transpile-only');
  require('../checker/cli/main.ts');
}
