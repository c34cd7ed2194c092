/** The protocols that ship. A printed protocol and its repaired form are one text with its repairs off or on. */
import type { Protocol } from '../protocol';
import { camWith } from './cam';
import type { CamRepairs } from './cam';
import { cumWith } from './cum';
import type { CumRepairs } from './cum';
import cumFast from './cum-fast';

export type Repairs = Readonly<Record<string, boolean>>;

export interface Shipped {
  readonly name: string;
  readonly about: string;
  /** The file in this folder that holds its text, without the extension. */
  readonly source: string;
  readonly repairs: Repairs;
  /** The protocol, with some of its repairs switched. */
  build(switched?: Repairs): Protocol;
}

function family<R extends object>(
  source: string,
  make: (repairs: R) => Protocol,
  all: (on: boolean) => R,
): Shipped[] {
  const member = (name: string, about: string, on: boolean): Shipped => ({
    name,
    about,
    source,
    repairs: all(on) as Repairs,
    build: (switched) => make({ ...all(on), ...switched }),
  });
  const model = source.toUpperCase();
  return [
    member(source, `the paper's ${model} protocol with repairs`, true),
    member(`${source}-paper`, `the paper's ${model} protocol as printed`, false),
  ];
}

export const SHIPPED: readonly Shipped[] = [
  ...family<CamRepairs>('cam', camWith, (on) => ({
    tagReads: on,
    pushOnRecovery: on,
    tagMaintenance: on,
    safeQuorums: on,
  })),
  ...family<CumRepairs>('cum', cumWith, (on) => ({
    tagReads: on,
    safeQuorums: on,
    pushOnRecovery: on,
    answerAll: on,
    pushOnWrite: on,
  })),
  {
    name: 'cum-fast',
    about: 'a CUM protocol with overlapping rounds, which is not in the paper',
    source: 'cum-fast',
    repairs: {},
    build: () => cumFast,
  },
];

export function findShipped(name: string): Shipped | undefined {
  return SHIPPED.find((shipped) => shipped.name === name);
}
