/** Past these, a picture leaves something out and says so. */
export const PICTURE_LIMITS = {
  /** Lanes of servers. */
  servers: 40,
  clients: 8,
  /** In each execution. */
  spans: 1000,
  arrowsThatMatter: 500,
  otherArrows: 8000,
  frames: 300,
  eventsPerFrame: 30,
  tallyRows: 8,
  /** In δ: how much of a violation is drawn, back from the start of its bad read. */
  history: 24,
  /** Messages, votes and servers, summed over the states of one ITF trace. */
  itfItems: 100_000,
} as const;
