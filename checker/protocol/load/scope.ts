/** What the names in a protocol's files refer to. */
import ts from 'typescript';
import type { ProtocolProgram } from './program';
import { isFunctionNode, isTypeSyntax } from './syntax';

export function isOwn({ trees }: ProtocolProgram, node: ts.Node): boolean {
  return trees.includes(node.getSourceFile());
}

export function symbolOf({ checker }: ProtocolProgram, name: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
}

/** The declaration that gives a symbol its value: not a type of the same name, nor an overload's signature. */
function valueDeclarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.declarations?.find((node) => !isTypeSyntax(node) && !(isFunctionNode(node) && !node.body));
}

/** Where the name is declared in its own file, which may be an import. A global has no such place. */
export function declarationOf(program: ProtocolProgram, name: ts.Node): ts.Declaration | undefined {
  const declaration = valueDeclarationOf(symbolOf(program, name));
  return declaration && isOwn(program, declaration) ? declaration : undefined;
}

/** The declaration behind any imports and re-exports. */
export function originOf(
  { checker }: ProtocolProgram,
  symbol: ts.Symbol | undefined,
): ts.Declaration | undefined {
  return valueDeclarationOf(
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  );
}

export function isImport(declaration: ts.Node): boolean {
  return ts.findAncestor(declaration, ts.isImportDeclaration) !== undefined;
}

/** The function, or the file, whose run the node is part of. */
export function ownerOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, isFunctionNode) ?? node.getSourceFile();
}

/** Whether the type is the one that the authoring interface exports under one of these names. */
export function isLibraryType(program: ProtocolProgram, type: ts.Type, ...names: readonly string[]): boolean {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const declaration = symbol?.declarations?.[0];
  return names.includes(symbol?.name ?? '') && declaration !== undefined && !isOwn(program, declaration);
}
