import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { evaluateProtocol } from '../../../../checker/protocol/load/evaluate';
import { compilePieces, runWrite } from '../../../support/run-protocol';

describe('evaluateProtocol', () => {
  it('does not load the compiler', () => {
    const script = `
      const Module = require('node:module');
      const { require: load } = Module.prototype;
      const asked = [];
      Module.prototype.require = function (name) {
        if (!this.filename?.includes('node_modules')) asked.push(name);
        return load.call(this, name);
      };
      require(require('node:path').resolve('checker/protocol/load/evaluate.ts'));
      console.log(JSON.stringify(asked));`;
    const output = execFileSync(process.execPath, ['-r', 'ts-node/register/transpile-only', '-e', script]);
    const asked: string[] = JSON.parse(output.toString());
    expect(asked).toContain('node:vm');
    expect(asked).not.toContain('typescript');
  });

  it.each<[string, RegExp]>([
    ["if (1 > 0) throw new Error('no');", /^my\.ts:3:18: the top-level code failed: no/],
    ['while (1 > 0) {}', /^my\.ts:3:1: .*loop has not ended/],
    ['const dive = (): number => dive() + 1; dive();', /^my\.ts:3:\d+: .*call stack/],
  ])('explains the failure of %s', (top, message) => {
    expect(() => evaluateProtocol(compilePieces({ top }))).toThrow(message);
  });

  it('ends top-level code that runs on without a loop', () => {
    const top = 'const split = (n: number): number => (n > 0 ? split(n - 1) + split(n - 1) : 1); split(99);';
    expect(() => evaluateProtocol(compilePieces({ top }), 50)).toThrow(/top-level code has not ended/);
  });
});

describe('explainProtocolError', () => {
  it('gives the place of a throw, its line, the reason and the input', () => {
    const compiled = compilePieces({
      top: "function fail(): void { throw new Error('oops'); }",
      body: 'fail();',
    });
    expect(runWrite(compiled).split('\n')).toEqual([
      'my.ts:3:31: onWrite: oops',
      "  3 | function fail(): void { throw new Error('oops'); }",
      '    |                               ^',
      expect.stringMatching(/^ {2}onWrite was called with V = \{.+\}, pair = \{⟨a,1⟩\}$/),
    ]);
  });

  it("points to the user's call when the model throws", () => {
    expect(runWrite(compilePieces({ body: 'state.V.newest(-1);' }))).toMatch(
      /^my\.ts:10:13: onWrite: newest/,
    );
  });

  it('points to the member when its result is at fault', () => {
    const compiled = compilePieces({ params: 'if (setting.f > 0) return { reply: 0, life: duration(1) };' });
    expect(runWrite(compiled)).toMatch(/^my\.ts:8:3: rounds: the quorum of read/);
  });

  it('points to a loop of a declaration that does not end', () => {
    expect(runWrite(compilePieces({ params: 'while (setting.f > 0) {}' }))).toMatch(
      /^my\.ts:6:26: params: this loop/,
    );
  });
});
