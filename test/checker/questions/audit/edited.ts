import { expect } from 'vitest';
import { shippedSource } from '../../../../checker/protocol/init/shipped-source';
import { compileProtocolSource } from '../../../../checker/protocol/load/compile';

export function edited(base: string, from: string, to: string, file = 'my.ts') {
  const source = shippedSource(base);
  expect(source).toContain(from);
  const line = source.slice(0, source.indexOf(from)).split('\n').length;
  return { line, protocol: compileProtocolSource(source.replace(from, to), file) };
}
