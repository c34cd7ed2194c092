/**
 * The static half of the purity check. The explorer calls a handler once for each input and reuses the result,
 * so a handler must be a function of its input alone. `guards.ts` is the half that holds as the code runs.
 */
import type ts from 'typescript';
import type { Members } from './definition';
import type { ProtocolProgram } from './program';
import { castRefusal } from './purity-casts';
import { globalRefusal } from './purity-globals';
import { mutationRule } from './purity-mutation';
import { directiveRefusals, syntaxRefusal } from './purity-syntax';
import type { Refusal } from './refusal';
import { nodesOf, referencesIn } from './syntax';

/** By file, then by position. */
export function impurities(program: ProtocolProgram, members: Members): Refusal[] {
  const mutationRefusal = mutationRule(program, members);
  return program.trees.flatMap((tree) => {
    const refuse = (node: ts.Node, reason: string | undefined): Refusal[] =>
      reason === undefined ? [] : [{ tree, position: node.getStart(), reason }];
    return [
      ...directiveRefusals(tree),
      ...referencesIn(tree).flatMap((name) => refuse(name, globalRefusal(program, name))),
      ...nodesOf(tree).flatMap((node) =>
        refuse(node, syntaxRefusal(node) ?? castRefusal(program, node) ?? mutationRefusal(node)),
      ),
    ].sort((a, b) => a.position - b.position);
  });
}
