import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLAIMS } from '../../proofs/prove';
import { prove } from '../support/built';
import { ROOT } from '../../scripts/blocks';
import { generatedFiles } from '../../scripts/generated';

test('every claim holds, and nothing that is generated from the proof has drifted (npm run generate)', async () => {
  const proof = await prove(CLAIMS, {});
  expect(proof.results.filter(({ status }) => status !== 'holds')).toEqual([]);
  expect(proof.ok).toBe(true);
  for (const [path, text] of await generatedFiles(proof))
    expect(readFileSync(join(ROOT, path), 'utf8'), path).toBe(text);
});
