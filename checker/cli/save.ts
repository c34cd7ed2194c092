/** `--out`: the witness and its pictures. */
import { join } from 'node:path';
import { prepareFolder, writeFiles } from '../base/files/out-folder';
import { PICTURE_NAMES, picturesOf } from '../show/pictures/pictures';
import type { Replayed } from '../witness/replay/replay';
import { serialize } from '../witness/format/serialize';
import { note } from './terminal';

const FAMILY = ['witness.json', ...PICTURE_NAMES];

export function prepareToSave(folder: string): void {
  prepareFolder(folder, FAMILY);
}

export function saveWitness(folder: string, replayed: Replayed | undefined): void {
  if (!replayed) return note(`There is no witness, so nothing in ${folder} was changed.`);
  const pictures = picturesOf(replayed);
  writeFiles(folder, { 'witness.json': serialize(replayed.witness), ...pictures }, FAMILY);
  note(`Wrote ${join(folder, 'witness.json')}, and beside it ${Object.keys(pictures).join(', ')}.`);
}
