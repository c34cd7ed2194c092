// An ESLint rule: each layer imports only from itself and those before it, and no file imports itself by any path.
// Imports of types and calls of require count too, which the usual plugins pass over.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

const imported = (file, text) =>
  ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    const base = join(dirname(file), fileName);
    const target = fileName.startsWith('.') && [`${base}.ts`, join(base, 'index.ts')].find(existsSync);
    return target ? [{ target, pos }] : [];
  });

const known = new Map();

/** The files on a way from `from` to `to`, if there is one. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  if (!known.has(from)) known.set(from, imported(from, readFileSync(from, 'utf8')));
  for (const { target } of known.get(from)) {
    const way = wayBetween(target, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export default {
  meta: { type: 'problem', schema: [{ type: 'array', items: { type: 'string' } }] },
  create({ cwd, filename, sourceCode, options: [layers], report }) {
    const named = (file) => relative(cwd, file).replaceAll(sep, '/');
    const layerOf = (file) => layers.findIndex((layer) => named(file).startsWith(layer));
    return {
      Program() {
        const own = layerOf(filename);
        if (own < 0)
          report({
            loc: { line: 1, column: 0 },
            message: `It is in none of the layers: ${layers.join(', ')}.`,
          });
        for (const { target, pos } of imported(filename, sourceCode.text)) {
          const loc = sourceCode.getLocFromIndex(pos);
          const theirs = layerOf(target);
          if (theirs > own || theirs < 0)
            report({ loc, message: `${layers[own]} may not import ${named(target)}.` });
          const cycle = wayBetween(target, filename);
          if (cycle) report({ loc, message: `This import closes a cycle: ${cycle.map(named).join(' → ')}.` });
        }
      },
    };
  },
};
