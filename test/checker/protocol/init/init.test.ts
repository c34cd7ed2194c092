import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { initProtocol } from '../../../../checker/protocol/init/init';
import { shippedSource } from '../../../../checker/protocol/init/shipped-source';
import { scratchFolder } from '../../../support/scratch';

describe('initProtocol', () => {
  it('writes the copy, and makes its folder', () => {
    const path = join(scratchFolder(), 'new', 'my.ts');
    initProtocol(path, 'cam');
    expect(readFileSync(path, 'utf8')).toBe(shippedSource('cam'));
  });

  it('never overwrites', () => {
    const path = join(scratchFolder({ 'my.ts': 'mine' }), 'my.ts');
    expect(() => initProtocol(path, 'cam')).toThrow(/already exists/);
    expect(readFileSync(path, 'utf8')).toBe('mine');
  });

  it('names what is wrong with the path or the protocol, and writes nothing', () => {
    const folder = scratchFolder({ file: '' });
    expect(() => initProtocol(folder, 'cam')).toThrow(/it is a folder/);
    expect(() => initProtocol(join(folder, 'file', 'my.ts'), 'cam')).toThrow(/is a file, not a folder/);
    expect(() => initProtocol(join(folder, 'my.ts'), 'absent')).toThrow(/no protocol named/);
    expect(readdirSync(folder)).toEqual(['file']);
  });
});
