/** What a command's process tells the process that supervises it: one line of JSON for each message. */
import { readSync, writeSync } from 'node:fs';
import type { Cut } from '../base/cut';

/** A command line, parsed. */
export interface Invocation {
  readonly command: string;
  readonly operands: readonly string[];
  readonly flags: {
    readonly timeout?: string | number;
    readonly memory?: string;
    readonly json?: boolean;
    readonly out?: string;
  };
}

/** How a command ends if it is stopped before it has a result. */
export interface Unfinished {
  /** The keys of `--json`, beside `format`, `cause` and `reason`. */
  readonly json: object;
  readonly exit: number;
  readonly note?: string;
}

export type Dispatch =
  /** `alive` only finds out whether anybody still listens. `hold` asks not to be stopped any more. */
  | { readonly type: 'started' | 'alive' | 'hold' }
  | { readonly type: 'result' | 'json' | 'note' | 'progress'; readonly text: string }
  | { readonly type: 'deadline'; readonly seconds: number }
  | { readonly type: 'running'; readonly name?: string }
  | { readonly type: 'unfinished'; readonly unfinished: Unfinished }
  | Ending;

export type Ending =
  | { readonly type: 'done'; readonly exit: number }
  | { readonly type: 'failed'; readonly exit: number; readonly message: string }
  | { readonly type: 'cut'; readonly cut: Cut };

export const CHANNEL = 3;

/** It blocks, so a message is out even if the process dies in the next instant. */
export function send(message: Dispatch): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += writeSync(CHANNEL, bytes, sent);
  } catch {
    // The supervisor was killed, so nobody waits for the result.
    process.kill(process.pid, 'SIGKILL');
  }
}

/** Waits for the supervisor's next line. It never sends one before the last has been acted on. */
function receive(): string {
  const chunks: Buffer[] = [];
  while (!chunks.at(-1)?.includes('\n')) {
    const chunk = Buffer.alloc(4096);
    const count = readSync(CHANNEL, chunk);
    if (count === 0) process.exit();
    chunks.push(chunk.subarray(0, count));
  }
  return Buffer.concat(chunks).toString();
}

export const receiveJob = (): Invocation => JSON.parse(receive()) as Invocation;

/** Once this returns, no limit stops the process. It is for the last step of a command, which must be whole. */
export function hold(): void {
  send({ type: 'hold' });
  receive();
}
