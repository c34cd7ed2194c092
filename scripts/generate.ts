/** `npm run generate`: rewrites what is derived from the proofs. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLAIMS, prove } from '../proofs/prove';
import { ROOT } from './blocks';
import { generatedFiles } from './generated';

async function generate(): Promise<void> {
  // The proof replays the stored witnesses, so the second pass sees the ones that the first has written.
  for (let pass = 0; pass < 2; pass++) {
    for (const [path, text] of await generatedFiles(await prove(CLAIMS, {})))
      writeFileSync(join(ROOT, path), text);
  }
}

void generate();
