import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder with these files, removed when the running test ends. Its name has a space and an accent. */
export function scratchFolder(files: Readonly<Record<string, string | Uint8Array>> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mbcheck é ')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The same text as editors and shells save it. */
export function encodingsOf(text: string): Record<string, Buffer> {
  const windows = text.replaceAll('\n', '\r\n');
  return {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a mark': Buffer.from(`\uFEFF${text}`),
    CRLF: Buffer.from(windows),
    'UTF-16LE': Buffer.from(text, 'utf16le'),
    'UTF-16LE with a mark and CRLF': Buffer.from(`\uFEFF${windows}`, 'utf16le'),
    'UTF-16BE': Buffer.from(text, 'utf16le').swap16(),
    'UTF-16BE with a mark': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  };
}
