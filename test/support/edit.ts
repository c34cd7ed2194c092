/** Rewrites source text in place, so that its comments and layout stay. */
import ts from 'typescript';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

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
