import type { Difference } from './claim';

/* Where the paper is off. These are expectations: `deriveBoundClaim` finds each of them again. */

type ByTerm = Readonly<Record<'cured' | 'silent' | 'twice', readonly Difference[]>>;

/** The least n with no twin. The witness is the twin at one fewer, or the exhausted search at that n. */
export const KNOWN_BOUNDS: readonly Difference[] = [
  { at: 'unsync cam dwell 4/3 read 2', paper: 6, derived: 7 },
  { at: 'unsync cum dwell 3 read 2', paper: 6, derived: 7 },
  { at: 'sync cam dwell 4/3 read 3', paper: 6, derived: 5 },
  { at: 'sync cam dwell 5/2 read 3', paper: 5, derived: 4 },
  { at: 'sync cum dwell 2 read 3', paper: 7, derived: 6 },
  { at: 'unsync cam dwell 4/3 read 3', paper: 7, derived: 6 },
  { at: 'unsync cam dwell 2 read 3', paper: 6, derived: 5 },
  { at: 'unsync cam dwell 5/2 read 3', paper: 6, derived: 5 },
  { at: 'unsync cum dwell 4/3 read 3', paper: 11, derived: 10 },
  { at: 'unsync cum dwell 2 read 3', paper: 9, derived: 8 },
  { at: 'unsync cum dwell 3 read 3', paper: 7, derived: 6 },
];

/** The table of closed forms fixes one phase of the agent, where the definitions range over all. */
export const KNOWN_IN_TABLE: ByTerm = {
  cured: [
    { at: 'sync cam dwell 4/3 read 2', paper: 0, derived: 1, phase: '1/2' },
    { at: 'sync cam dwell 2 read 2', paper: 0, derived: 1, phase: '3/2' },
    { at: 'sync cam dwell 5/2 read 2', paper: 0, derived: 1, phase: '7/4' },
    { at: 'unsync cam dwell 5/2 read 2', paper: 0, derived: 1, phase: '3/4' },
    { at: 'unsync cam dwell 3 read 2', paper: 0, derived: 1, phase: '3/2' },
    { at: 'sync cam dwell 3/2 read 3', paper: 0, derived: 1, phase: '3/4' },
    { at: 'sync cam dwell 3 read 3', paper: 0, derived: 1, phase: '5/2' },
    { at: 'unsync cam dwell 3/2 read 3', paper: 1, derived: 2, phase: '5/4' },
    { at: 'unsync cam dwell 3 read 3', paper: 0, derived: 1, phase: '3/2' },
  ],
  silent: [
    { at: 'unsync cam dwell 4/3 read 2', paper: 0, derived: 1, phase: '1/2' },
    { at: 'unsync cam dwell 2 read 2', paper: 0, derived: 1, phase: '3/2' },
    { at: 'unsync cam dwell 5/2 read 2', paper: 0, derived: 1, phase: '7/4' },
  ],
  twice: [
    { at: 'sync cum dwell 5/2 read 2', paper: 1, derived: 0, phase: '1/4' },
    { at: 'sync cum dwell 3 read 2', paper: 2, derived: 0, phase: '1/2' },
    { at: 'unsync cum dwell 5/2 read 2', paper: 2, derived: 0, phase: '1/4' },
    { at: 'unsync cum dwell 3 read 2', paper: 1, derived: 0, phase: '1/2' },
    { at: 'sync cum dwell 3/2 read 3', paper: 4, derived: 2, phase: '1/4' },
    { at: 'sync cum dwell 3 read 3', paper: 2, derived: 0, phase: '1/2' },
    { at: 'unsync cum dwell 3/2 read 3', paper: 3, derived: 2, phase: '1/4' },
    { at: 'unsync cum dwell 3 read 3', paper: 2, derived: 1, phase: '1/2' },
  ],
};

/** The lemmas share those faults, and three of them are stated with other terms than the table has. */
export const KNOWN_IN_LEMMAS: ByTerm = {
  cured: [{ at: 'sync cam dwell 2 read 2', paper: 0, derived: 1, phase: '3/2' }],
  silent: [
    { at: 'unsync cam dwell 2 read 2', paper: 0, derived: 1, phase: '3/2' },
    { at: 'sync cum dwell 1 read 3', paper: 1, derived: 0, phase: '1/2' },
    { at: 'unsync cum dwell 1 read 3', paper: 3, derived: 2, phase: '1/2' },
  ],
  twice: [
    { at: 'sync cum dwell 1 read 2', paper: 3, derived: 2, phase: '1/2' },
    { at: 'sync cam dwell 1 read 3', paper: 2, derived: 3, phase: '1/2' },
    { at: 'sync cam dwell 2 read 3', paper: 1, derived: 2, phase: '1/2' },
    { at: 'sync cum dwell 1 read 3', paper: 5, derived: 4, phase: '1/2' },
    { at: 'sync cum dwell 2 read 3', paper: 3, derived: 2, phase: '1/2' },
    { at: 'unsync cum dwell 1 read 3', paper: 3, derived: 4, phase: '1/2' },
  ],
};
