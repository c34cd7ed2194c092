import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../checker/base/errors';
import { compileProtocol, compileProtocolSource } from '../../../../checker/protocol/load/compile';
import { evaluateProtocol } from '../../../../checker/protocol/load/evaluate';
import { LOAD_LIMITS } from '../../../../checker/protocol/load/limits';
import { protocolText } from '../../../support/protocol-text';
import { compilePieces, runWrite } from '../../../support/run-protocol';
import { encodingsOf, scratchFolder } from '../../../support/scratch';

const TEXT = protocolText({ top: '// δ' });

function compileFiles(files: Record<string, string | Uint8Array>) {
  return compileProtocol(join(scratchFolder(files), Object.keys(files)[0]));
}

describe('compileProtocol', () => {
  it('follows relative imports, whatever configuration lies nearby', () => {
    const compiled = compileFiles({
      'src/my.mts': protocolText({
        top: "import one, { two } from '../lib'; import { three } from './thrée.js';",
        body: "if (one() + two + three !== 6) throw new Error('wrong sum');",
      }),
      'src/thrée.ts': Buffer.from(
        "import { two } from '../lib/two.ts'; export const three = two + 1;",
        'utf16le',
      ),
      'lib/index.ts':
        "import { two } from './two'; export * from './two'; export default function () { return two - 1; }",
      'lib/two.ts': 'export const two = 2;',
      'package.json': '{ "type": "module" }',
      'tsconfig.json': 'broken',
    });
    expect(compiled.modules).toHaveLength(4);
    expect(runWrite(JSON.parse(JSON.stringify(compiled)))).toBe('ran');
  });

  it('gives one digest for every encoding and path, and another for other text', () => {
    const digests = Object.values(encodingsOf(TEXT)).map((bytes) => compileFiles({ 'my.ts': bytes }).digest);
    expect(new Set(digests)).toEqual(new Set([compileProtocolSource(`\uFEFF${TEXT}\r\n`).digest]));
    expect(compilePieces({}).digest).not.toBe(digests[0]);
  });

  it('finds the members behind a re-export, a factory and a spread', () => {
    const { lines } = compileFiles({
      'my.ts': "import { make } from './make';\nconst made = make();\nexport { made as default };",
      'make.ts': protocolText({ top: 'const extra = { writeWait: 2 };' }).replace(
        'export default defineProtocol({',
        'export const make = () => defineProtocol({ ...extra,',
      ),
    });
    expect(lines.onWrite).toEqual({ file: expect.stringMatching(/make\.ts$/), line: 9, column: 3 });
    expect(lines.writeWait.line).toBe(3);
  });

  it('places a refusal in the imported file', () => {
    const files = { 'my.ts': protocolText({ top: "import './b';" }), 'b.ts': '\nMath.random();' };
    expect(() => compileFiles(files)).toThrow(/b\.ts:2:1: Math\.random/);
  });

  it.each<[string, string, RegExp]>([
    ['JSON', '{\n  "format": 1\n}', /holds JSON/],
    ['prose', '# Notes\n\nThis is not code.', /not TypeScript/],
    ['a file cut in the definition', TEXT.slice(0, -40), /cut off/],
    ['a file cut before the definition', TEXT.slice(0, TEXT.indexOf('export')), /no default export/],
    ['another default export', 'export default { model: 1 };', /:1:1: the default export is not a protocol/],
    ['a syntax error', protocolText({ body: 'const = 1;' }), /:10:11: syntax error/],
    ['a type error', protocolText({ body: 'state.W;' }), /:10:11: type error: Property 'W' does not exist/],
    ['a missing handler', TEXT.replace(/onRequest.*/, ''), /:4:31: the definition lacks onRequest/],
    ['a misspelt name', protocolText({ body: 'nothign();' }), /Did you mean 'nothing'/],
    ['a missing import', protocolText({ top: "import './absent';" }), /:3:8: cannot find '\.\/absent'/],
    ['deep brackets', `export default ${'['.repeat(50_000)}`, /nested more than 200 deep/],
    ['a long chain', `export default ${'1 + '.repeat(50_000)}1;`, /nested more than 200 deep/],
    ['a large file', `//${' '.repeat(LOAD_LIMITS.fileBytes)}`, /too large/],
  ])('names the cause for %s', (_, text, cause) => {
    expect(() => compileFiles({ 'my.ts': text })).toThrow(cause);
  });

  it('compiles code that is nested almost to the limit', () => {
    const depth = LOAD_LIMITS.nesting - 20;
    expect(runWrite(compilePieces({ body: `${'['.repeat(depth)}${']'.repeat(depth)};` }))).toBe('ran');
  });

  it('limits the number of files', () => {
    const chain = Array.from({ length: LOAD_LIMITS.files + 1 }, (_, i) => [
      `${i}.ts`,
      `import './${i + 1}';`,
    ]);
    expect(() => compileFiles(Object.fromEntries(chain))).toThrow(/at most 64 files/);
  });

  it('gives a protocol or an InputError for any text', () => {
    const position = fc.nat(TEXT.length);
    const token = fc.constantFrom(
      '',
      ' ',
      ';',
      '.x',
      '?',
      '!',
      '...',
      '[0]',
      '()',
      ' as Pairs',
      '/*',
      'function ',
    );
    const edited = fc
      .tuple(position, fc.nat(12), token)
      .map(([at, length, text]) => TEXT.slice(0, at) + text + TEXT.slice(at + length));
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      position.map((end) => TEXT.slice(0, end)),
      edited,
      edited,
    );
    const property = fc.property(text, fc.boolean(), (source, typeCheck) => {
      try {
        return 'model' in evaluateProtocol(compileProtocolSource(source, 'my.ts', { typeCheck }));
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
  });
});
