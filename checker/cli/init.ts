import { initProtocol } from '../protocol/init/init';
import { shippedSubject } from '../protocol/subject';
import { EXIT } from './exit';
import { print, printJson } from './terminal';

interface Flags {
  readonly from: string;
  readonly json?: boolean;
}

export function initCommand(file: string, flags: Flags): number {
  const from = shippedSubject(flags.from).name;
  initProtocol(file, from);
  const quoted = /^[\w./-]+$/.test(file) ? file : JSON.stringify(file);
  if (flags.json) printJson({ format: 1, file, from });
  else print(`Wrote ${file}, a copy of ${from}. Edit it, then run: mbcheck audit ${quoted}`);
  return EXIT.ok;
}
