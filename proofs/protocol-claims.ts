/** What is claimed of the shipped protocols. */
import { FAULTS } from './faults';
import type { Fault, Showing } from './faults';
import { TABLE_1 } from '../checker/questions/bound/table';
import type { Cell } from '../checker/questions/bound/table';

export type ProtocolClaim = { readonly title: string } & (
  | /** Valid with perAgent·f+1 servers for every f, and its measured curing time is `cure`. */
    {
      readonly kind: 'valid';
      readonly protocol: string;
      readonly dwell: number;
      readonly perAgent: number;
      readonly cure: number;
      /** The cell of Table 1 that this makes tight. */
      readonly cell?: Cell;
    }
    /** The stored witness replays without a tie, and its adversary fails against the repair. */
  | { readonly kind: 'fault'; readonly fault: Fault; readonly showing: Showing }
);

function valid(protocol: string, dwell: number, perAgent: number, cure: number, cell?: Cell): ProtocolClaim {
  const title = `${protocol} is valid with ${perAgent}f+1 servers at dwell ${dwell}, for every f`;
  return { kind: 'valid', title, protocol, dwell, perAgent, cure, cell };
}

export const PROTOCOL_CLAIMS: readonly ProtocolClaim[] = [
  ...TABLE_1.flatMap((cell) => {
    if (cell.moves !== 'unsync' || cell.dwell === undefined) return [];
    return [valid(cell.model, cell.dwell, cell.perAgent, cell.model === 'cam' ? 2 : 4, cell)];
  }),
  valid('cum-fast', 1, 10, 3),
  ...FAULTS.flatMap((fault) =>
    fault.showings.map((showing): ProtocolClaim => {
      return {
        kind: 'fault',
        title: `Fault ${fault.number}, dwell ${showing.dwell}: ${fault.title}`,
        fault,
        showing,
      };
    }),
  ),
];
