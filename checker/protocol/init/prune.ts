/** Drops the imports, declarations and parameters that nothing uses any more. */
import ts from 'typescript';
import { isFunctionNode, isReference, nodesOf } from '../load/syntax';
import { remove, rewrite } from './edit';
import type { Edit } from './edit';

/** Goes by spelling alone, so in doubt a name counts as used. */
function isUnused(name: ts.Node | undefined, scope: ts.Node): boolean {
  if (name === undefined || !ts.isIdentifier(name)) return false;
  return !nodesOf(scope).some((node) => isReference(node) && node.text === name.text);
}

function pruneImport(node: ts.Node): Edit | undefined {
  if (ts.isImportSpecifier(node) && isUnused(node.name, node.getSourceFile())) return remove(node);
  const names = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : undefined;
  return names && ts.isNamedImports(names) && names.elements.length === 0 ? remove(node) : undefined;
}

function pruneDeclaration(node: ts.Node): Edit | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
    return isUnused(node.name, node.parent) ? remove(node) : undefined;
  }
  if (!ts.isVariableStatement(node)) return undefined;
  return node.declarationList.declarations.every(({ name }) => isUnused(name, node.parent))
    ? remove(node)
    : undefined;
}

function pruneParameter(node: ts.Node): Edit | undefined {
  if (
    ts.isBindingElement(node) &&
    ts.isObjectBindingPattern(node.parent) &&
    ts.isParameter(node.parent.parent)
  ) {
    return isUnused(node.name, node.parent.parent.parent) ? remove(node) : undefined;
  }
  // Only a member of the definition may lose a parameter: a helper has callers that pass it.
  const last =
    isFunctionNode(node) && ts.isPropertyAssignment(node.parent) ? node.parameters.at(-1) : undefined;
  if (last === undefined) return undefined;
  const isEmpty = ts.isObjectBindingPattern(last.name) && last.name.elements.length === 0;
  return isEmpty || isUnused(last.name, node) ? remove(last) : undefined;
}

export function prune(source: string): string {
  return rewrite(source, pruneImport, pruneDeclaration, pruneParameter);
}
