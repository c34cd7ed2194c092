import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { mbcheck } from '../../../support/cli';
import { scratchFolder } from '../../../support/scratch';

it('pictures replace those of another kind of witness', async () => {
  const folder = scratchFolder({ 'notes.txt': '' });
  const listings: string[][] = [];
  for (const name of ['twin', 'cam', 'twin']) {
    await mbcheck(['replay', `test/fixtures/format-1/${name}.json`, '--out', folder]);
    listings.push(readdirSync(folder).sort());
  }
  const common = ['notes.txt', 'witness.html', 'witness.json', 'witness.svg', 'witness.tex'];
  const ofTwin = [...common, 'witness.0.itf.json', 'witness.1.itf.json'].sort();
  expect(listings).toEqual([ofTwin, [...common, 'witness.itf.json'].sort(), ofTwin]);
});
