/** A self-contained copy of a shipped protocol, made from the very text that ships. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { findShipped, SHIPPED } from '../../../model/protocols';
import type { Repairs, Shipped } from '../../../model/protocols';
import { InputError } from '../../base/errors';
import { normalizeText } from '../../base/files/decode-text';
import { shippedFile } from '../../base/files/package-root';
import { LIBRARY } from '../load/compiled';
import { nameText, returnedBy } from '../load/syntax';
import { movedTo, replace, rewrite } from './edit';
import type { Edit, Rule } from './edit';
import { foldRepairs } from './fold';
import { layOut } from './layout';
import { prune } from './prune';

function readShipped({ source }: Shipped): string {
  return normalizeText(readFileSync(shippedFile('model', 'protocols', `${source}.ts`), 'utf8'));
}

function isDefinition(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.getText() === 'defineProtocol';
}

function importFromLibrary(node: ts.Node): Edit | undefined {
  return ts.isImportDeclaration(node) ? replace(node.moduleSpecifier, `'${LIBRARY}'`) : undefined;
}

function exportDefinition(node: ts.Node): Edit | undefined {
  const definition = ts.isFunctionDeclaration(node) ? returnedBy(node).find(isDefinition) : undefined;
  return definition && replace(node, `export default ${movedTo(node, definition)};`);
}

function addBasedOn(name: string): Rule {
  return (node) => {
    if (!ts.isObjectLiteralExpression(node) || !isDefinition(node.parent)) return undefined;
    if (node.properties.some((member) => nameText(member.name) === 'basedOn')) return undefined;
    const { pos } = node.properties;
    return {
      start: pos,
      end: pos,
      text: `\n  // What an audit compares this file with.\n  basedOn: '${name}',\n`,
    };
  };
}

function header({ name, about, repairs }: Shipped, switched: Repairs): string {
  const changes = Object.entries(switched)
    .filter(([repair, on]) => repairs[repair] !== on)
    .map(([repair, on]) => ` * The repair ${repair} is switched ${on ? 'on' : 'off'}.`);
  return [
    '/**',
    ` * A copy of \`${name}\`, ${about}.`,
    ...changes,
    ' *',
    ' * Edit it, then run, with the path of this file for FILE:',
    ' *',
    ' *   mbcheck check --protocol FILE --n N    Is the register valid with N servers?',
    ' *   mbcheck audit FILE                     What did the change do?',
    ' *',
    ' * Each handler is a pure function of (state, event, params). Lengths of time are in δ.',
    ' */',
    '',
  ].join('\n');
}

export function shippedSource(name: string, switchedRepairs: Repairs = {}): string {
  const shipped = findShipped(name);
  if (shipped === undefined) {
    const names = SHIPPED.map((one) => one.name).join(', ');
    throw new InputError(`no protocol named '${name}' ships; choose one of ${names}`);
  }
  const known = Object.keys(shipped.repairs);
  const unknown = Object.keys(switchedRepairs).find((repair) => !known.includes(repair));
  if (unknown !== undefined) {
    throw new InputError(`${name} has no repair named '${unknown}'; it has ${known.join(', ') || 'none'}`);
  }
  const folded = foldRepairs(readShipped(shipped), { ...shipped.repairs, ...switchedRepairs });
  const standalone = rewrite(folded, importFromLibrary, exportDefinition, addBasedOn(name));
  return header(shipped, switchedRepairs) + layOut(prune(standalone));
}
