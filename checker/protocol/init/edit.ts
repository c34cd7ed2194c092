/** Rewrites source text in place, so that its comments and layout stay. */
import ts from 'typescript';
import { parse } from '../load/parse';
import { nodesOf } from '../load/syntax';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** What to do about one node, if anything. */
export type Rule = (node: ts.Node) => Edit | undefined;

export function applyEdit(source: string, { start, end, text }: Edit): string {
  return source.slice(0, start) + text + source.slice(end);
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** Removes a statement, or an element of a list, with the comments before it and the comma after it. */
export function remove(node: ts.Node): Edit {
  const { text } = node.getSourceFile();
  const comma = /^\s*,/.exec(text.slice(node.end))?.[0] ?? '';
  const isLast = comma === '' && !ts.isStatement(node) && text[node.pos - 1] === ',';
  return { start: node.pos - (isLast ? 1 : 0), end: node.end + comma.length, text: '' };
}

/** The blanks that begin the node's line. */
export function indentOf(node: ts.Node): string {
  const { text } = node.getSourceFile();
  return /^ */.exec(text.slice(text.lastIndexOf('\n', node.getStart()) + 1))?.[0] ?? '';
}

/** The node's text, with its later lines shifted as if it began on the line of `target`. */
export function movedTo(target: ts.Node, node: ts.Node): string {
  return node.getText().replaceAll(`\n${indentOf(node)}`, `\n${indentOf(target)}`);
}

/** Applies the rules, one edit at a time and outermost first, until none changes the text. */
export function rewrite(source: string, ...rules: readonly Rule[]): string {
  for (const node of nodesOf(parse(source))) {
    for (const rule of rules) {
      const edit = rule(node);
      const next = edit ? applyEdit(source, edit) : source;
      if (next !== source) return rewrite(next, ...rules);
    }
  }
  return source;
}
