import { describe, expect, it } from 'vitest';
import type { Pieces } from '../../../support/protocol-text';
import { compilePieces, runWrite } from '../../../support/run-protocol';

describe('the static check', () => {
  it.each<[Pieces, RegExp]>([
    [{ body: 'Date.now();' }, /Date is not allowed: it reads a clock/],
    [{ body: 'const all = { Date };' }, /Date is not allowed/],
    [{ top: "import type { Setting as Date } from 'mbcheck';", body: 'Date.now();' }, /Date is not allowed/],
    [{ top: 'interface Date { x: 1 }', body: 'Date.now();' }, /Date is not allowed/],
    [{ body: 'Math.random();' }, /randomness/],
    [{ body: 'const { random } = Math;' }, /Math may only be used by a member/],
    [{ body: 'console.log(1);' }, /console is not allowed.*I\/O/],
    [{ body: "require('fs');" }, /require is not allowed/],
    [{ body: "import('fs');" }, /only static/],
    [{ body: "eval('1');" }, /cannot be checked/],
    [{ body: "new Function('');" }, /cannot be checked/],
    [{ body: 'globalThis;' }, /whole process shares/],
    [{ body: 'new WeakRef({});' }, /not among the built-ins/],
    [{ body: 'state.V.constructor;' }, /property constructor/],
    [{ body: "const { 'constructor': made } = [];" }, /property constructor/],
    [{ body: 'Array.prototype;' }, /property prototype/],
    [{ body: 'Object.assign(state, {});' }, /mutates its argument/],
    [{ body: 'new Error().stack;' }, /throw new Error/],
    [{ body: '(1).toLocaleString();' }, /locale/],
    [{ body: 'const later = async () => 1;' }, /asynchronous/],
    [{ body: 'function* all() {}' }, /generators/],
    [{ body: 'const o = { x: 1, y() { return this.x; } };' }, /`this`/],
    [{ body: 'const o = { get x() { return 1; } };' }, /getters/],
    [{ body: 'class A {}' }, /classes/],
    [{ body: 'try { state.V.isEmpty(); } catch {}' }, /`try`/],
    [{ body: 'const x: any = 1;' }, /`any`/],
    [{ body: 'state.V as unknown as number[];' }, /cast/],
    [{ body: '(state.V as Pairs & { raw: 1 }).raw;' }, /opaque/],
    [{ body: '// @ts-ignore' }, /@ts-ignore/],
    [{ body: '/* @ts-expect-error */' }, /@ts-expect-error/],
    [{ body: 'state.V = nothing();' }, /mutates the input of onWrite/],
    [{ body: 'const alias: { reply: number } = params; alias.reply++;' }, /mutates the input of onWrite/],
    [{ body: '[params.life.n] = [1n];' }, /mutates the input/],
    [{ body: 'Math.max = Math.min;' }, /changes Math/],
    [{ top: 'const seen: number[] = [];', body: 'seen.push(1);' }, /changes seen.*module state/],
    [{ top: 'const o = { l: [1] };', body: 'const { l } = o; const m = l; m.pop();' }, /changes o/],
    [{ top: 'const m = new Map<number, number>();', body: 'm.set(1, 1);' }, /changes m/],
    [{ top: 'const o: { x?: 1 } = {};', body: 'delete o.x;' }, /changes o/],
  ])('refuses %j in a handler', (pieces, reason) => {
    expect(() => compilePieces(pieces)).toThrow(new RegExp(`^my\\.ts:10:\\d+: .*${reason.source}`));
  });

  it.each<[string, RegExp]>([
    ['let count = 0;', /mutable module state/],
    ['if (1 > 0) { var count = 0; }', /mutable module state/],
    ['const next = (() => { let count = 0; return () => count++; })();', /changes count.*closure/],
    ['function make() { const l = [1]; const add = () => l.push(1); return () => add(); }', /changes l/],
    ['declare const clock: number;', /`declare`/],
    ["import { readFileSync } from 'node:fs';", /may import only 'mbcheck'/],
    ['// @ts-nocheck', /@ts-nocheck/],
  ])('refuses %s', (top, reason) => {
    expect(() => compilePieces({ top })).toThrow(new RegExp(`^my\\.ts:3:\\d+: .*${reason.source}`));
  });

  it('shows the line and the column', () => {
    expect(() => compilePieces({ body: 'const now = Date.now();' })).toThrow(
      /^my\.ts:10:17: .*\n {2}10 \| {5}const now = Date\.now\(\);\n {5}\| {17}\^$/,
    );
  });

  it('lets ordinary pure code run', () => {
    const top = `
      import * as library from 'mbcheck';
      const ROUNDS = ['read'] as const;
      const KNOWN = new Set<string>(ROUNDS);
      const enum Mode { Quiet, Loud = Quiet + 1 }
      const squares: number[] = [];
      for (let i = 0; i < 4; i++) squares.push(i * i);
      export const LIMITS = Object.freeze({ low: Math.ceil(0.5), high(by = 1) { return squares[3] * by; } });
      function append(list: Effect<'read', never>[], set: Pairs): void { list.push(library.push('read', set)); }
      function factorial(n: number): number { return n < 2 ? 1 : n * factorial(n - 1); }
      function scaler(by: number) { let factor = by; factor *= 2; return (x: number) => x * factor; }
      const double = scaler(1);
      const EMPTY = nothing();`;
    const body = `
      const effects = [] as Effect<'read', never>[];
      append(effects, EMPTY.union(state.V));
      let total = 0;
      squares.forEach((square) => { total += square; });
      const bump = (): number => total++;
      outer: for (const round of ROUNDS) while (KNOWN.has(round)) { bump(); continue outer; }
      const tally: Record<string, number> = {};
      for (const key of Object.keys(LIMITS) as ('low' | 'high')[]) tally[key] = (tally[key] ?? 0) + 1;
      const sorted = [...squares].sort((a, b) => b - a);
      [sorted[0], sorted[1]] = [sorted[1], sorted[0]];
      const all = [total, tally.low, sorted[0], factorial(3), double(2), LIMITS.high(), Mode.Loud, effects.length];
      if (all.join() !== '15,1,4,6,4,9,1,1') throw new Error(\`// @ts-ignore \${Math.max(...all)}\`);`;
    expect(runWrite(compilePieces({ top, body }))).toBe('ran');
  });
});

describe('the run-time guards', () => {
  const grow = 'function grow(list: number[]): void { list.push(1); }';
  const bump = 'function bump(box: { n: number }): void { box.n++; }';

  it.each<[string, Pieces, RegExp]>([
    ['an array', { top: `${grow} const seen = [0];`, body: 'grow(seen);' }, /^my\.ts:3:44: .*not extensible/],
    [
      'an object',
      { top: `${bump} const box = { in: { n: 0 } };`, body: 'bump(box.in);' },
      /outlives the call/,
    ],
    [
      "a factory's object",
      { top: `${bump} const next = ((box) => ({ run() { bump(box); } }))({ n: 0 });`, body: 'next.run();' },
      /outlives the call/,
    ],
    [
      'an object behind a declared function',
      { top: `${bump} const box = { n: 0 }; function next() { bump(box); }`, body: 'next();' },
      /outlives the call/,
    ],
    [
      'a map',
      { top: 'const m = new Map([[1, 1]]); const get = () => m;', body: 'get().clear();' },
      /clear\(\) on a value/,
    ],
    [
      'an object in a map',
      { top: `${bump} const m = new Map([[1, { n: 0 }]]);`, body: 'm.forEach(bump);' },
      /outlives the call/,
    ],
    [
      'a duration',
      { top: 'function zero(d: Duration): void { d.n = 0n; }', body: 'zero(params.life);' },
      /duration cannot be changed/,
    ],
    [
      'a built-in function',
      { top: 'function mark(f: { (): unknown; n?: 1 }): void { f.n = 1; }', body: 'mark(Math.max);' },
      /function cannot be changed/,
    ],
    [
      'the input',
      { top: 'function wipe(s: { V: Pairs }): void { s.V = nothing(); }', body: 'wipe(state);' },
      /is an input/,
    ],
    [
      'a prototype, by a computed name',
      { body: "const o: Record<string, object> = {}; o['__pro' + 'to__'];" },
      /property __proto__/,
    ],
  ])('stop an alias from changing %s', (_, pieces, reason) => {
    expect(runWrite(compilePieces(pieces))).toMatch(reason);
  });

  it.each<[Pieces, RegExp]>([
    [
      { top: 'const l: (() => number)[] = []; { let c = 0; l.push(() => c++); }', body: 'l[0]();' },
      /^my\.ts:3:59: this changes c/,
    ],
    [{ top: 'const turns = [1, 2].values();', body: 'turns.next();' }, /iterator/],
  ])('refuse the hidden state of %j at loading', (pieces, reason) => {
    expect(() => runWrite(compilePieces(pieces))).toThrow(reason);
  });
});
