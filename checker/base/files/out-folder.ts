/** The folder of `--out`. Each file in it is written whole or not at all. */
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors';
import { writeFailure } from './write-failure';

const temporary = (folder: string, name: string): string => join(folder, `.${name}.${process.pid}.tmp`);

function refuse(folder: string, error: unknown): InputError {
  return new InputError(`--out: cannot write to ${folder}: ${writeFailure(error as NodeJS.ErrnoException)}.`);
}

/** Makes the folder and tries it, so that a search does not end with nowhere to put its result. */
export function prepareFolder(folder: string, names: readonly string[]): void {
  if (folder.trim() === '') throw new InputError('--out needs the name of a folder.');
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(temporary(folder, 'probe'), '');
    rmSync(temporary(folder, 'probe'));
  } catch (error) {
    throw refuse(folder, error);
  }
  const taken = names.find((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory());
  if (taken) throw new InputError(`--out: cannot write ${join(folder, taken)}: it is a folder.`);
}

/**
 * `family` names every file that belongs with these. All of it is removed once the new files are safely on disk, so
 * that an old one never lies beside a new one.
 */
export function writeFiles(
  folder: string,
  files: Readonly<Record<string, string>>,
  family: readonly string[],
): void {
  const names = Object.keys(files);
  try {
    for (const name of names) writeFileSync(temporary(folder, name), files[name]);
    for (const name of family) if (name !== names[0]) rmSync(join(folder, name), { force: true });
    for (const name of names) renameSync(temporary(folder, name), join(folder, name));
  } catch (error) {
    for (const name of names) rmSync(temporary(folder, name), { force: true });
    throw refuse(folder, error);
  }
}
