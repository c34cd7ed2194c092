/** The one place that reads a user's file as text. */
import { readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../errors';
import { decodeText } from './decode-text';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file (a part of the path is not a folder)',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  EISDIR: 'it is a folder, not a file',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the path is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

function attempt<T>(path: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot read ${path}: ${CAUSES[code] ?? message}`, { cause: error });
  }
}

function showSize(bytes: number): string {
  if (bytes >= 2 ** 20 && bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  if (bytes >= 2 ** 10 && bytes % 2 ** 10 === 0) return `${bytes / 2 ** 10} KiB`;
  return `${bytes} bytes`;
}

/**
 * The text of a UTF-8 or UTF-16 file, without its byte-order mark and with every line ending as `\n`.
 * Throws an `InputError` that names the cause. A file of more than `maxBytes` is refused before it is read.
 */
export function readText(path: string, maxBytes: number): string {
  if (path === '') throw new InputError('the name of the file is empty');
  const stats = attempt(path, () => statSync(path));
  if (stats.isDirectory()) throw new InputError(`cannot read ${path}: it is a folder, not a file`);
  if (!stats.isFile()) {
    throw new InputError(`cannot read ${path}: it is not a regular file, but a pipe, a socket or a device`);
  }
  if (stats.size > maxBytes) {
    throw new InputError(
      `${path} is too large: it has ${showSize(stats.size)}, and the limit is ${showSize(maxBytes)}`,
    );
  }
  const bytes = attempt(path, () => readFileSync(path));
  return decodeText(bytes, path);
}

/** What messages call it. */
export const STANDARD_INPUT = 'standard input';

const CHUNK_BYTES = 2 ** 16;

const MS_PER_RETRY = 10;

/** A signal ends a read early, and so does a pipe that does not block and is empty. Neither is the end of the input. */
function readChunk(chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(0, chunk);
    } catch (error) {
      if (!['EINTR', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MS_PER_RETRY);
    }
  }
}

/** As `readText`. It stops reading once there is more than `maxBytes`. */
export function readStandardInput(maxBytes: number): string {
  const chunks: Buffer[] = [];
  const chunk = Buffer.alloc(CHUNK_BYTES);
  for (let size = 0; size <= maxBytes;) {
    const count = attempt(STANDARD_INPUT, () => readChunk(chunk));
    if (count === 0) return decodeText(Buffer.concat(chunks), STANDARD_INPUT);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
    size += count;
  }
  throw new InputError(`${STANDARD_INPUT} is too large: the limit is ${showSize(maxBytes)}`);
}
