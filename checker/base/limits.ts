/** Past these, input is refused at once. Below them, a search that is too large ends as `inconclusive`. */
export const LIMITS = {
  servers: 100_000,
  agents: 10_000,
  /** Ticks in δ, for the explorer. */
  resolution: 60,
  /** The least grid that fits every length. A contract needs no grid, and a search for executions copes with a fine one. */
  denominator: 1000,
  /** Any length of time, in δ. */
  duration: 1000,
  /** A read's wait, in units of the writer's. Each write beside a read takes a bit of a machine word. */
  readWait: 20,
  /** Kinds of round in one protocol. */
  rounds: 16,
  /** Servers that a violation tells apart; each may stand for many. An execution has n² messages for each sweep of maintenance. */
  executionServers: 200,
  /** Ticks in a violation. */
  executionTicks: 100_000,
  witnessBytes: 64 * 2 ** 20,
  witnessNesting: 32,
} as const;
