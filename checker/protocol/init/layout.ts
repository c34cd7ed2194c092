/** Lays out the lists that have shrunk or grown: on one line where they fit, else one element to a line. */
import ts from 'typescript';
import { indentOf, replace, rewrite } from './edit';
import type { Edit } from './edit';

const WIDTH = 110;

function layOutList(node: ts.Node): Edit | undefined {
  if (!ts.isArrayLiteralExpression(node) && !ts.isNamedImports(node)) return undefined;
  const elements = node.elements.map((element) => element.getText());
  if (/\/[/*]/.test(node.getText()) || elements.some((element) => element.includes('\n'))) return undefined;
  const { text } = node.getSourceFile();
  const before = text.slice(text.lastIndexOf('\n', node.getStart()) + 1, node.getStart());
  const [after] = text.slice(node.end).split('\n', 1);
  const [open, close] = ts.isNamedImports(node) ? ['{ ', ' }'] : ['[', ']'];
  const flat = `${open}${elements.join(', ')}${close}`;
  if (before.length + flat.length + after.length <= WIDTH) return replace(node, flat);
  const indent = indentOf(node);
  const lines = elements.map((element) => `${indent}  ${element},`);
  return replace(node, [open.trim(), ...lines, indent + close.trim()].join('\n'));
}

export function layOut(source: string): string {
  return rewrite(source, layOutList);
}
