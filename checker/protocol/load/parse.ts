/** Parses one file of a protocol, and refuses what is cut off, foreign or too deeply nested. */
import ts from 'typescript';
import { InputError } from '../../base/errors';
import { showAt } from './excerpt';
import { LOAD_LIMITS } from './limits';
import { childrenOf } from './syntax';

export const TARGET = ts.ScriptTarget.ES2023;

const ADVICE = 'A protocol is a TypeScript file; `mbcheck init` writes one.';

/** `name` is for the compiler only, and must end in `.ts`. */
export function parse(source: string, name = 'protocol.ts'): ts.SourceFile {
  const options = { languageVersion: TARGET, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(name, source, options, true);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

export function refuseAt(file: string, tree: ts.SourceFile, position: number, reason: string): InputError {
  const { line, character } = tree.getLineAndCharacterOfPosition(position);
  const sources = { modules: [{ file, source: tree.text, imports: {} }] };
  return new InputError(showAt(sources, { file, line: line + 1, column: character + 1 }, reason));
}

function tooDeepNode(tree: ts.SourceFile): ts.Node | undefined {
  let level: ts.Node[] = [tree];
  for (let depth = 0; depth <= LOAD_LIMITS.nesting && level.length > 0; depth++)
    level = level.flatMap(childrenOf);
  return level[0];
}

function syntaxErrors(tree: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => tree };
  return ts.createProgram([tree.fileName], options, host).getSyntacticDiagnostics(tree);
}

export function parseChecked(file: string, source: string): ts.SourceFile {
  if (/^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(source)) {
    throw new InputError(`${file} holds JSON, not a protocol. ${ADVICE}`);
  }
  const tooDeep = `the code is nested more than ${LOAD_LIMITS.nesting} deep`;
  let tree: ts.SourceFile;
  try {
    tree = parse(source);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    // The compiler has one parser, which clears its caches only at the end of a file.
    parse('');
    throw new InputError(`${file}: ${tooDeep}`);
  }
  const deepest = tooDeepNode(tree);
  if (deepest) throw refuseAt(file, tree, deepest.pos, tooDeep);

  const [first] = syntaxErrors(tree);
  if (first === undefined) return tree;
  const message = ts.flattenDiagnosticMessageText(first.messageText, ' ');
  const end = source.trimEnd().length;
  if (!/^\s*(import|export|const|function|\/\/|\/\*)/m.test(source)) {
    throw refuseAt(file, tree, first.start, `this is not TypeScript (${message}) ${ADVICE}`);
  }
  if (first.start + first.length >= end) {
    throw refuseAt(
      file,
      tree,
      Math.min(first.start, end),
      `the file ends too early, and may be cut off: ${message}`,
    );
  }
  throw refuseAt(file, tree, first.start, `syntax error: ${message}`);
}
