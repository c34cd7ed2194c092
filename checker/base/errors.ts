/** Something the user gave us cannot be used. The message names the cause; the command line exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
