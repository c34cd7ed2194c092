import { ProtocolError } from '../../../model/protocol';
import { InputError } from '../../base/errors';
import { explainProtocolError } from '../../protocol/load/evaluate';
import type { Source } from '../../protocol/source';

/** Runs `work`, and turns a fault of the protocol into a refusal that cites its line. */
export function citingLines<T>(source: Source, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    throw new InputError(typeof source === 'string' ? error.message : explainProtocolError(error, source));
  }
}
