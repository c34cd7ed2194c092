/** Replaces each `repairs.x` by its value, and simplifies what that decides. */
import ts from 'typescript';
import type { Repairs } from '../../../model/protocols';
import { unwrap } from '../load/syntax';
import { indentOf, movedTo, remove, replace, rewrite } from './edit';
import type { Edit, Rule } from './edit';

const Kind = ts.SyntaxKind;

function truthOf(expression: ts.Node): boolean | undefined {
  const { kind } = unwrap(expression);
  return kind === Kind.TrueKeyword ? true : kind === Kind.FalseKeyword ? false : undefined;
}

function substitute(repairs: Repairs): Rule {
  return (node) =>
    ts.isPropertyAccessExpression(node) && node.expression.getText() === 'repairs'
      ? replace(node, String(repairs[node.name.text]))
      : undefined;
}

function foldLogic(node: ts.Node): Edit | undefined {
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken) {
    const truth = truthOf(node.operand);
    return truth === undefined ? undefined : replace(node, String(!truth));
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  const truth = truthOf(node.left);
  if (truth === undefined || (kind !== Kind.BarBarToken && kind !== Kind.AmpersandAmpersandToken))
    return undefined;
  return replace(node, (truth === (kind === Kind.BarBarToken) ? node.left : node.right).getText());
}

function foldConditional(node: ts.Node): Edit | undefined {
  if (!ts.isConditionalExpression(node)) return undefined;
  const truth = truthOf(node.condition);
  return truth === undefined
    ? undefined
    : replace(node, movedTo(node, truth ? node.whenTrue : node.whenFalse));
}

function foldSpread(node: ts.Node): Edit | undefined {
  if (!ts.isSpreadElement(node) && !ts.isSpreadAssignment(node)) return undefined;
  const inner = unwrap(node.expression);
  if (!ts.isArrayLiteralExpression(inner) && !ts.isObjectLiteralExpression(inner)) return undefined;
  const parts: readonly ts.Node[] = ts.isArrayLiteralExpression(inner) ? inner.elements : inner.properties;
  if (parts.length === 0) return remove(node);
  const separator = node.getFullText().includes('\n') ? `,\n${indentOf(node)}` : ', ';
  return replace(node, parts.map((part) => movedTo(node, part)).join(separator));
}

export function foldRepairs(source: string, repairs: Repairs): string {
  return rewrite(source, substitute(repairs), foldLogic, foldConditional, foldSpread);
}
