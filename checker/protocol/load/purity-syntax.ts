/** Constructs that a protocol may not use, whatever their context. */
import ts from 'typescript';
import { GUARDS } from './compiled';
import { whyForbidden } from './forbidden-properties';
import type { Refusal } from './refusal';
import { ownerOf } from './scope';
import { accessedName, hasModifier, isAccess, isFunctionNode, nameText, nodesOf } from './syntax';

const Kind = ts.SyntaxKind;

const ASYNC = 'asynchronous code is not allowed: a handler runs to its end within one instant';
const ACCESSOR = 'getters and setters are not allowed: they can hide state; use a function';
const CLASS = 'classes are not allowed: their instances can hide state; use functions and plain objects';
const MODULES = 'only static `import` and `export` statements are allowed';

const BY_KIND: Partial<Record<ts.SyntaxKind, string>> = {
  [Kind.AnyKeyword]: '`any` is not allowed: it turns the type check off',
  [Kind.AsyncKeyword]: ASYNC,
  [Kind.AwaitExpression]: ASYNC,
  [Kind.AwaitKeyword]: ASYNC,
  [Kind.ThisKeyword]: '`this` is not allowed: a handler gets all that it may use as arguments',
  [Kind.SuperKeyword]: '`super` is not allowed: it leads to objects that the whole process shares',
  [Kind.GetAccessor]: ACCESSOR,
  [Kind.SetAccessor]: ACCESSOR,
  [Kind.ClassDeclaration]: CLASS,
  [Kind.ClassExpression]: CLASS,
  [Kind.TryStatement]: "`try` is not allowed: it could catch the checker's own errors and act on them",
  [Kind.DeclareKeyword]: '`declare` is not allowed: it names something that the file does not define',
  [Kind.ModuleDeclaration]: 'namespaces are not allowed: use a file and import it',
  [Kind.ImportKeyword]: MODULES,
  [Kind.ImportEqualsDeclaration]: MODULES,
  [Kind.MetaProperty]: '`import.meta` and `new.target` are not allowed: they tell how the code is being run',
  [Kind.WithStatement]: '`with` is not allowed: it hides what a name refers to',
  [Kind.DebuggerStatement]: '`debugger` is not allowed in a protocol',
};

function variablesRefusal(list: ts.VariableDeclarationList): string | undefined {
  if (list.flags & ts.NodeFlags.Using) return '`using` is not allowed: a protocol holds no resources';
  if (list.flags & ts.NodeFlags.Const) return undefined;
  const isModuleWide = ts.isSourceFile(list.flags & ts.NodeFlags.Let ? list.parent.parent : ownerOf(list));
  if (!isModuleWide || (list.flags & ts.NodeFlags.Let && !ts.isVariableStatement(list.parent)))
    return undefined;
  return 'mutable module state is not allowed: use `const`, and keep what changes in the declared state';
}

function propertyOf(node: ts.Node): string | undefined {
  if (isAccess(node)) return accessedName(node);
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    return nameText(node.propertyName ?? node.name);
  }
  return node.parent && ts.isObjectLiteralExpression(node.parent)
    ? nameText((node as ts.ObjectLiteralElement).name)
    : undefined;
}

export function syntaxRefusal(node: ts.Node): string | undefined {
  if (ts.isVariableDeclarationList(node)) return variablesRefusal(node);
  if (isFunctionNode(node) && node.asteriskToken && !hasModifier(node, Kind.AsyncKeyword)) {
    return 'generators are not allowed: they keep state between calls';
  }
  if (ts.isFunctionDeclaration(node) && !ts.isBlock(node.parent) && !ts.isSourceFile(node.parent)) {
    return 'a function may be declared only in a block: put braces around it';
  }
  if (ts.isExportAssignment(node) && node.isExportEquals) return 'write `export default`, not `export =`';
  if (ts.isIdentifier(node) && node.text === GUARDS) return `the name ${GUARDS} is reserved`;
  const property = propertyOf(node);
  return BY_KIND[node.kind] ?? (property === undefined ? undefined : whyForbidden(property));
}

/** Comments that switch the type check off or bring in other declarations. */
export function directiveRefusals(tree: ts.SourceFile): Refusal[] {
  const references = [
    ...tree.referencedFiles,
    ...tree.typeReferenceDirectives,
    ...tree.libReferenceDirectives,
  ];
  const refusals = references.map(({ pos }) => ({ tree, position: pos, reason: MODULES }));
  const directives = [
    ...tree.text.matchAll(/(?<=(?:\/\/|\*|^)[ \t]{0,80})@ts-(ignore|nocheck|expect-error)/gim),
  ];
  if (directives.length === 0) return refusals;
  const literals = nodesOf(tree).filter(
    (node) => ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node),
  );
  for (const { 0: directive, index } of directives) {
    if (literals.some((literal) => index < literal.end && literal.getStart() <= index)) continue;
    refusals.push({
      tree,
      position: index,
      reason: `${directive} is not allowed: it turns the type check off`,
    });
  }
  return refusals;
}
