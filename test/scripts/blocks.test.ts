import { expect, test } from 'vitest';
import { withBlock } from '../../scripts/blocks';

test('only the named block is rewritten', () => {
  const page = (block: string) =>
    `<!-- generated: a -->\nkept\n<!-- end -->\n<!-- generated: b -->\n\n${block}\n\n<!-- end -->\nz\n`;
  expect(withBlock(page('old'), 'b', '$& new')).toBe(page('$& new'));
  expect(() => withBlock(page('old'), 'c', 'new')).toThrow('generated: c');
});
