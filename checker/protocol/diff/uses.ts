/** Which members of a definition depend on a helper. */
import ts from 'typescript';
import { originOf, symbolOf } from '../load/scope';
import { contains, referencesIn } from '../load/syntax';
import type { Outline, Part } from './outline';

/** The helpers that a piece of code names. A factory's variable counts as the factory. */
function helpersNamedIn({ program, parts }: Outline, code: ts.Node): Part[] {
  const origins = referencesIn(code).flatMap((reference) => {
    const { parent } = reference;
    const names = ts.isPropertyAccessExpression(parent) ? [reference, parent.name] : [reference];
    return names.flatMap((name) => originOf(program, symbolOf(program, name)) ?? []);
  });
  const outer = [...new Set(origins)].filter((origin) => !contains(code, origin));
  return parts.filter(
    ({ kind, nodes }) =>
      kind === 'helper' && outer.some((origin) => nodes.some((node) => contains(node, origin))),
  );
}

/** For each helper, the members that use it, directly or through other helpers. */
export function usersOf(outline: Outline): ReadonlyMap<Part, readonly string[]> {
  const users = new Map<Part, string[]>();
  const named = new Map<Part, Part[]>();
  for (const [name, member] of outline.members) {
    const reached = new Set(helpersNamedIn(outline, member));
    for (const helper of reached) {
      users.set(helper, [...(users.get(helper) ?? []), name]);
      // A factory holds all the members, and one of them does not use what the others do.
      if (helper.nodes.some((node) => contains(node, member))) continue;
      const next = named.get(helper) ?? helper.nodes.flatMap((node) => helpersNamedIn(outline, node));
      named.set(helper, next);
      for (const other of next) reached.add(other);
    }
  }
  return users;
}
