/** Starts a user's protocol file. */
import { closeSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors';
import { shippedSource } from './shipped-source';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission to write there is denied',
  EPERM: 'permission to write there is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is a file, not a folder',
  ENAMETOOLONG: 'the path is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

function causeOf(path: string, { code = '', syscall, message }: NodeJS.ErrnoException): string {
  if (code !== 'EEXIST' && code !== 'EISDIR') return CAUSES[code] ?? message;
  if (syscall === 'mkdir') return CAUSES.ENOTDIR;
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
