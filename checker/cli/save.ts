/** `--out`: the witness and its pictures. */
import { join } from 'node:path';
import { inStage } from '../base/budget';
import { prepareFolder, writeFiles } from '../base/files/out-folder';
import type { Replayed } from '../witness/replay/replay';
import { serialize } from '../witness/format/serialize';
import { hold } from './channel';
import { lazy } from './lazy';
import { note } from './terminal';

const family = (): string[] => ['witness.json', ...lazy.pictures().PICTURE_NAMES];

export function prepareToSave(folder: string): void {
  prepareFolder(folder, family());
}

/** A limit can end the making of the files, but not their writing, so the folder gets all of them or none. */
export function saveWitness(folder: string, replayed: Replayed | undefined): void {
  if (!replayed) return note(`There is no witness, so nothing in ${folder} was changed.`);
  const [witness, pictures] = inStage(
    'drawing',
    () => [serialize(replayed.witness), lazy.pictures().picturesOf(replayed)] as const,
  );
  hold();
  writeFiles(folder, { 'witness.json': witness, ...pictures }, family());
  note(`Wrote ${join(folder, 'witness.json')}, and beside it ${Object.keys(pictures).join(', ')}.`);
}
