/** The largest twin that is written or read. Apart from the schema, so that reading these does not load zod. */
export const TWIN_LIMITS = {
  servers: 200_000,
  resolution: 1_000,
  /** No instant is further than this from the start of the read. */
  ticks: 1_000_000,
  staysPerAgent: 10_000,
  replies: 2_000_000,
} as const;
