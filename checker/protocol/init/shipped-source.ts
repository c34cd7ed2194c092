/** The self-contained copy of each shipped protocol, from templates/. A test holds each to its original. */
import { readFileSync } from 'node:fs';
import { findShipped, SHIPPED } from '../../../model/protocols';
import { InputError } from '../../base/errors';
import { normalizeText } from '../../base/files/decode-text';
import { shippedFile } from '../../base/files/package-root';

export function shippedSource(name: string): string {
  if (findShipped(name) === undefined) {
    const names = SHIPPED.map((one) => one.name).join(', ');
    throw new InputError(`no protocol named '${name}' ships; choose one of ${names}`);
  }
  return normalizeText(readFileSync(shippedFile('templates', `${name}.ts`), 'utf8'));
}
