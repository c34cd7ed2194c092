/** `--out`: the witness and its pictures. */
import { join } from 'node:path';
import { prepareFolder, writeFiles } from '../files/out-folder';
import type { Replayed } from '../replay/replay';
import { serialize } from '../witness/serialize';
import { note } from './terminal';

const FAMILY = ['witness.json'];

export function prepareToSave(folder: string): void {
  prepareFolder(folder, FAMILY);
}

export function saveWitness(folder: string, replayed: Replayed | undefined): void {
  if (!replayed) return note(`There is no witness, so nothing in ${folder} was changed.`);
  writeFiles(folder, { 'witness.json': serialize(replayed.witness) }, FAMILY);
  note(`Wrote ${join(folder, 'witness.json')}.`);
}
