/** Loads a copy of the explorer with one piece of its text replaced. */
import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import type { Engine } from './engine';

const FOLDER = resolve(__dirname, '../../../../checker/search/explore');

export interface Patch {
  readonly file: string;
  readonly from: string;
  readonly to: string;
}

const compiled = new Map<string, string>();

function compile(text: string): string {
  if (!compiled.has(text)) {
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
    compiled.set(text, ts.transpileModule(text, { compilerOptions }).outputText);
  }
  return compiled.get(text)!;
}

export async function sabotaged({ file, from, to }: Patch): Promise<Engine> {
  const texts = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]));
  const pieces = texts.get(file)?.split(from) ?? [];
  if (pieces.length !== 2) throw new Error(`the patch no longer applies: ${file} must hold "${from}" once`);
  texts.set(file, pieces.join(to));

  // What lies outside the folder is shared with the tests, so that its classes are the same ones.
  const modules = new Map<string, object>();
  for (const text of texts.values()) {
    for (const [, path] of text.matchAll(/from '(\.\.\/[^']+)'/g)) {
      if (!modules.has(path)) modules.set(path, await import(resolve(FOLDER, `${path}.ts`)));
    }
  }
  const load = (path: string): object => {
    if (!modules.has(path)) {
      modules.set(path, {});
      new Function('exports', 'require', compile(texts.get(`${path.slice(2)}.ts`)!))(modules.get(path), load);
    }
    return modules.get(path)!;
  };
  return { ...load('./explore'), ...load('./space'), ...load('./lanes') } as Engine;
}
