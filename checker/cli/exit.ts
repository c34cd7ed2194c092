import { ProtocolError } from '../../model/protocol';
import { InputError } from '../base/errors';
import type { Ending } from './channel';

export const EXIT = { ok: 0, failed: 1, badInput: 2, inconclusive: 3, defect: 70 } as const;

export function failureOf(error: unknown): Ending {
  if (error instanceof InputError || error instanceof ProtocolError)
    return { type: 'failed', exit: EXIT.badInput, message: error.message };
  const message = `mbcheck has a defect; please report it with this command. ${String(error)}`;
  return { type: 'failed', exit: EXIT.defect, message };
}
