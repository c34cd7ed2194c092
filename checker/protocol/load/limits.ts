/** The largest protocol that is loaded. The shipped ones have one file of 4 KiB, nested about 15 deep. */
export const LOAD_LIMITS = {
  fileBytes: 512 * 1024,
  totalCharacters: 1024 * 1024,
  files: 64,
  /** The depth of a file's syntax tree. */
  nesting: 200,
  /** Turns of all loops together, in the top-level code or in one call of a declaration. */
  loopTurns: 10_000_000,
  topLevelMilliseconds: 10_000,
} as const;
