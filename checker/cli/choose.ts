/** What `--protocol`, `--against` and the like name: a shipped protocol or a file. */
import { existsSync } from 'node:fs';
import { ProtocolError } from '../../model/protocol';
import { findShipped } from '../../model/protocols';
import { InputError } from '../errors';
import type { CompiledProtocol } from '../load/compiled';
import type { Cite } from '../report/violation';
import { customSubject, shippedSubject } from '../subject';
import type { Settings, Subject } from '../subject';
import { lazy } from './lazy';

/** A shipped name wins over a file of that name, which can be given as `./cum`. */
export function isFile(named: string): boolean {
  return !findShipped(named.toLowerCase()) && (/[./\\]/.test(named) || existsSync(named));
}

export class Choice {
  private compiled: CompiledProtocol | undefined;

  constructor(private readonly named: string | undefined) {}

  /** Nothing if no protocol was named. A file is not read until this function is called. */
  get subject(): ((set: Settings) => Subject) | undefined {
    const { named } = this;
    if (named === undefined) return undefined;
    return (set) => {
      if (!isFile(named)) return shippedSubject(named, set);
      const compiled = (this.compiled = lazy.compile().compileProtocol(named));
      return customSubject(lazy.evaluate().evaluateProtocol(compiled), set, {
        name: compiled.file,
        digest: compiled.digest,
      });
    };
  }

  readonly cite: Cite = (member) => {
    const place = this.compiled?.lines[member];
    return place && `${place.file}:${place.line}`;
  };

  /** Runs `work`, and reports a fault of the user's protocol at its line. */
  blaming<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProtocolError) || !this.compiled) throw error;
      throw new InputError(lazy.evaluate().explainProtocolError(error, this.compiled));
    }
  }
}
