/** Sets are opaque: the explorer's stand for many real ones at once. No cast may claim to know more of them. */
import ts from 'typescript';
import type { ProtocolProgram } from './program';
import { isLibraryType } from './scope';

/** How far into arrays and objects a set is looked for. */
const DEPTH = 3;

function holdsSet(program: ProtocolProgram, type: ts.Type, depth = DEPTH): boolean {
  if (isLibraryType(program, type, 'Pairs', 'Expiring')) return true;
  if (type.isUnionOrIntersection()) return type.types.some((part) => holdsSet(program, part, depth));
  if (depth === 0 || !(type.flags & ts.TypeFlags.Object)) return false;
  const { checker } = program;
  const element = type.getNumberIndexType() ?? type.getStringIndexType();
  const parts = element ? [element] : type.getProperties().map((part) => checker.getTypeOfSymbol(part));
  return parts.some((part) => holdsSet(program, part, depth - 1));
}

export function castRefusal(program: ProtocolProgram, node: ts.Node): string | undefined {
  if (!ts.isAssertionExpression(node) || ts.isConstTypeReference(node.type)) return undefined;
  const { checker } = program;
  const from = checker.getTypeAtLocation(node.expression);
  const to = checker.getTypeFromTypeNode(node.type);
  if (to.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Never)) {
    return `a cast to ${checker.typeToString(to)} is not allowed: it turns the type check off`;
  }
  if (checker.isTypeAssignableTo(checker.getNonNullableType(from), to)) return undefined;
  if (from.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) {
    return `a cast from ${checker.typeToString(from)} is not allowed: it could look inside a set of pairs`;
  }
  const touchesSet = holdsSet(program, from) || isLibraryType(program, to, 'Pairs', 'Expiring');
  return touchesSet ? 'this cast is not allowed: sets of pairs are opaque; use their methods' : undefined;
}
