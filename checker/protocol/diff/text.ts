/** Short texts for the two sides of a change. */
import ts from 'typescript';
import type { Tree } from './tree';

const WIDTH = 100;

function tokensOf(node: ts.Node): ts.Node[] {
  const children = node.getChildren();
  return children.length === 0 ? [node] : children.flatMap(tokensOf);
}

/** On one line, without comments. */
function flatText(node: ts.Node): string {
  const tokens = tokensOf(node).filter((token) => token.getWidth() > 0);
  const texts = tokens.map((token, i) => {
    const text = token.getText().replace(/\s*\n\s*/g, ' ');
    if (text === ',' && /^[)\]}]$/.test(tokens[i + 1]?.getText() ?? '')) return '';
    const isTight = i === 0 || /^[)\].]$/.test(text) || /^[([]$/.test(tokens[i - 1].getText());
    return isTight || token.getFullStart() === token.getStart() ? text : ` ${text}`;
  });
  return texts.join('');
}

function clip(text: string, from = 0): string {
  return `${from > 0 ? '…' : ''}${text.slice(from, from + WIDTH)}${text.length > from + WIDTH ? '…' : ''}`;
}

export function shortText({ node }: Tree): string {
  return clip(flatText(node));
}

/** The pairs of subtrees that hold all the differences, from the whole down to the smallest. */
function narrow(before: Tree, after: Tree): (readonly [Tree, Tree])[] {
  const isAligned = before.label === after.label && before.children.length === after.children.length;
  const differing = isAligned
    ? before.children.flatMap(({ key }, i) => (key === after.children[i].key ? [] : i))
    : [];
  const [i] = differing;
  return [[before, after], ...(differing.length === 1 ? narrow(before.children[i], after.children[i]) : [])];
}

/** The first node of `after` that differs. Something taken out is placed at what held it. */
function firstDifference(before: Tree, after: Tree): ts.Node {
  const i = after.children.findIndex(({ key }, index) => key !== before.children[index]?.key);
  if (before.label !== after.label || i < 0 || after.children.length < before.children.length)
    return after.node;
  const isAdded = after.children.length > before.children.length;
  return isAdded ? after.children[i].node : firstDifference(before.children[i], after.children[i]);
}

/** The largest piece around the differences that is short enough to read, and where they begin. */
export function contrast(before: Tree, after: Tree): { before: string; after: string; at: ts.Node } {
  const texts = narrow(before, after).map((pair) => pair.map(({ node }) => flatText(node)));
  const fitting = texts.find((pair) => pair.every((text) => text.length <= WIDTH));
  const [old, now] = fitting ?? texts[texts.length - 1];
  let shared = 0;
  while (shared < old.length && old[shared] === now[shared]) shared++;
  const from = fitting || shared < WIDTH / 2 ? 0 : shared - WIDTH / 4;
  return { before: clip(old, from), after: clip(now, from), at: firstDifference(before, after) };
}
