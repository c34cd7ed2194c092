import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../checker/base/errors';
import { readText } from '../../../../checker/base/files/read-text';
import { encodingsOf, scratchFolder } from '../../../support/scratch';

const TEXT = '// δ ≤ Δ, café, 𝛾, \uFFFD\nconst answer = 1;\n';

function read(content: string | Uint8Array, maxBytes = 1024): string {
  return readText(join(scratchFolder({ 'déjà vu.txt': content }), 'déjà vu.txt'), maxBytes);
}

describe('readText', () => {
  it.each(Object.entries(encodingsOf(TEXT)))('reads %s', (_, bytes) => {
    expect(read(bytes)).toBe(TEXT);
  });

  it.each<[string, string | Uint8Array, RegExp]>([
    ['no bytes', '', /is empty/],
    ['only a mark and blanks', '\uFEFF \r\n', /is empty/],
    ['a picture', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), /binary/],
    ['Latin-1', Buffer.from('one\ncafé noir\n', 'latin1'), /not valid UTF-8 at line 2.*code page/],
    ['half a UTF-8 character', Buffer.from('one δ').subarray(0, -1), /cut off/],
    ['half a UTF-16 character', Buffer.from('\uFEFFtext', 'utf16le').subarray(0, -1), /cut off/],
    ['a lone surrogate', Buffer.from('\uFEFFa\uD800b', 'utf16le'), /not valid UTF-16LE/],
    ['UTF-32', Buffer.from('fffe000061000000', 'hex'), /UTF-32/],
    ['too many bytes', 'x'.repeat(1025), /1025 bytes, and the limit is 1 KiB/],
  ])('refuses %s', (_, content, cause) => {
    expect(() => read(content)).toThrow(cause);
  });

  it('reads a file of exactly the limit', () => {
    expect(read('abcd', 4)).toBe('abcd');
  });

  it('names a missing file, a folder and a bad path', () => {
    const folder = scratchFolder();
    expect(() => readText(join(folder, 'absent'), 10)).toThrow(/absent: there is no such file/);
    expect(() => readText(folder, 10)).toThrow(/is a folder/);
    expect(() => readText(join(folder, 'a\0b'), 10)).toThrow(/not a valid path/);
    expect(() => readText('', 10)).toThrow(/name of the file is empty/);
  });

  it.skipIf(process.platform === 'win32')('refuses a pipe without waiting on it', () => {
    const pipe = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    expect(() => readText(pipe, 10)).toThrow(/not a regular file/);
  });

  it.skipIf(!process.getuid?.())('names a file that may not be read', () => {
    const path = join(scratchFolder({ locked: 'text' }), 'locked');
    chmodSync(path, 0);
    expect(() => readText(path, 10)).toThrow(/permission/);
  });

  it('gives text or an InputError for any bytes', () => {
    const path = join(scratchFolder(), 'any');
    const mark = fc.constantFrom('', 'fffe', 'feff', 'efbbbf');
    const property = fc.property(mark, fc.uint8Array({ maxLength: 40 }), (start, bytes) => {
      writeFileSync(path, Buffer.concat([Buffer.from(start, 'hex'), bytes]));
      let text: string;
      try {
        text = readText(path, 32);
      } catch (error) {
        return error instanceof InputError;
      }
      return text !== '' && !text.includes('\r');
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
