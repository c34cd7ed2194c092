/** Starts a user's protocol file. */
import { closeSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../base/errors';
import { writeFailure } from '../../base/files/write-failure';
import { shippedSource } from './shipped-source';

function causeOf(path: string, error: NodeJS.ErrnoException): string {
  if ((error.code !== 'EEXIST' && error.code !== 'EISDIR') || error.syscall === 'mkdir')
    return writeFailure(error);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return 'it is a folder; name a file in it';
  return 'it already exists, and init never overwrites; choose another name';
}

/** The file is created and claimed in one step, so not even one that appears meanwhile is overwritten. */
function createFile(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, 'wx');
  let isWhole = false;
  try {
    writeFileSync(descriptor, text);
    isWhole = true;
  } finally {
    closeSync(descriptor);
    if (!isWhole) rmSync(path, { force: true });
  }
}

/** Writes a copy of the shipped protocol `from` to a new file, making its folder if need be. */
export function initProtocol(path: string, from: string): void {
  if (path === '') throw new InputError('the name of the file is empty');
  if (/[\\/]$/.test(path)) throw new InputError(`cannot write ${path}: it is a folder; name a file in it`);
  const source = shippedSource(from);
  try {
    createFile(path, source);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(path, error as NodeJS.ErrnoException)}`, {
      cause: error,
    });
  }
}
