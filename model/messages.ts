/** Processes and what they send. */
import type { Pair, PairSet } from './pairs';

/** Servers are 0 to n − 1, the writer is −1, and readers are −2, −3 and so on. */
export type Process = number;

export const WRITER: Process = -1;
export const readerId = (index: number): Process => -2 - index;
export const isServer = (process: Process): boolean => process >= 0;
export const isReader = (process: Process): boolean => process < WRITER;

/** `s1`, `writer`, `r1`. */
export function nameOf(process: Process): string {
  if (process === WRITER) return 'writer';
  return isServer(process) ? `s${process + 1}` : `r${-1 - process}`;
}

/** The reverse of `nameOf`, for a well-formed name. */
export function processNamed(name: string): Process {
  if (name === 'writer') return WRITER;
  const index = Number(name.slice(1)) - 1;
  return name.startsWith('s') ? index : readerId(index);
}

/** A nonce: tags are drawn 0, 1, 2 and so on. `null` in an untagged round. */
export type Tag = number | null;

/** Names a round to those who answer it. */
export interface RoundName {
  readonly asker: Process;
  readonly kind: number;
  readonly tag: Tag;
}

export type Body =
  | { readonly type: 'write'; readonly pair: Pair }
  | { readonly type: 'request'; readonly kind: number; readonly tag: Tag }
  | {
      readonly type: 'reply';
      readonly kind: number;
      readonly tag: Tag;
      readonly pairs: PairSet;
      readonly naming: readonly RoundName[];
    }
  | { readonly type: 'forward'; readonly round: RoundName }
  | { readonly type: 'ack'; readonly tag: Tag }
  | { readonly type: 'retract'; readonly kind: number };

export interface Message {
  /** Messages are numbered in the order in which they were sent. */
  readonly id: number;
  readonly from: Process;
  readonly to: Process;
  readonly sent: number;
  /** Whether a host sent it. */
  readonly forged: boolean;
  readonly body: Body;
}

export function tagsIn(body: Body): Tag[] {
  switch (body.type) {
    case 'write':
    case 'retract':
      return [];
    case 'request':
    case 'ack':
      return [body.tag];
    case 'reply':
      return [body.tag, ...body.naming.map(({ tag }) => tag)];
    case 'forward':
      return [body.round.tag];
  }
}
