import { z } from 'zod';
import { LIMITS } from '../../base/limits';

const text = z.string().max(300);
const ticks = z.int().min(0).max(LIMITS.executionTicks);
const server = z.string().regex(/^s[1-9]\d{0,5}$/, 'expected a server like "s1"');
const reader = z.string().regex(/^r[1-9]\d{0,5}$/, 'expected a reader like "r1"');
const process = z
  .string()
  .regex(/^([sr][1-9]\d{0,5}|writer)$/, 'expected a name like "s1", "r1" or "writer"');
/** `null` in an untagged round. */
const tag = z.int().min(0).nullable();
const pair = z.strictObject({ value: text, sn: z.int() });
const roundName = z.strictObject({ asker: process, round: text, tag });

const message = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('write'), pair }),
  z.strictObject({ type: z.literal('request'), round: text, tag }),
  z.strictObject({
    type: z.literal('reply'),
    round: text,
    tag,
    pairs: z.array(pair),
    naming: z.array(roundName).optional(),
  }),
  roundName.extend({ type: z.literal('forward') }),
  z.strictObject({ type: z.literal('ack'), tag }),
  z.strictObject({ type: z.literal('retract'), round: text }),
]);

/** A pair in an expiring set also says how many ticks it has `left`. */
const field = z.union([z.array(pair.extend({ left: ticks.optional() })), z.boolean(), z.number(), text]);

const memory = z.strictObject({
  fields: z.record(text, field),
  timers: z.record(text, ticks.nullable()),
  rounds: z.array(
    z.strictObject({
      round: text,
      tag,
      left: ticks,
      votes: z.array(z.strictObject({ pair, from: z.array(server) })),
      retracted: z.array(server).optional(),
    }),
  ),
  subscribers: z.array(roundName.extend({ left: ticks.nullable() })),
});

/** After the timers of its instant. */
const late = z.boolean().optional();

const step = z.discriminatedUnion('do', [
  z.strictObject({ at: ticks, do: z.literal('arrive'), server }),
  z.strictObject({ at: ticks, do: z.literal('leave'), server, state: memory }),
  z.strictObject({ at: ticks, do: z.literal('forge'), late, from: process, to: process, message }),
  /** For each of `to`, from each of `from`: the first such message in flight, after `skip` of them. */
  z.strictObject({
    at: ticks,
    do: z.literal('deliver'),
    late,
    type: z.enum(['write', 'request', 'reply', 'forward', 'ack', 'retract']),
    sent: ticks,
    from: z.array(process).min(1),
    to: z.array(process).min(1),
    skip: z.int().min(1).optional(),
  }),
  z.strictObject({ at: ticks, do: z.literal('write') }),
  z.strictObject({ at: ticks, do: z.literal('read'), reader }),
  z.strictObject({ at: ticks, do: z.literal('crash'), late, client: process }),
]);

/** The shape of a violation witness. Whether it is legal is for `replayViolation` to say. */
export const violationWitnessSchema = z.strictObject({
  format: z.literal(1),
  kind: z.literal('violation'),
  protocol: z.strictObject({
    name: text,
    origin: z.enum(['shipped', 'custom']),
    set: z.record(text, text),
    digest: text.optional(),
  }),
  n: z.int().min(1).max(LIMITS.executionServers),
  f: z.int().min(0).max(LIMITS.agents),
  /** In units of δ. */
  dwell: z.string().regex(/^[1-9]\d{0,6}(\/[1-9]\d{0,6})?$/, 'expected a fraction like "3/2"'),
  /** Ticks in δ. */
  resolution: z
    .int()
    .min(1)
    .max(8 * LIMITS.resolution),
  /** For each periodic timer, the tick at which it first fires on each server. */
  phases: z.record(text, z.array(ticks)),
  steps: z.array(step),
  /** The bad read. The execution stops when it ends. */
  claim: z.strictObject({
    reader,
    began: ticks,
    returned: pair.nullable(),
    allowed: z.array(pair),
    fault: z.enum(['no value', 'forged value', 'stale value']),
  }),
});

export type ViolationWitness = z.infer<typeof violationWitnessSchema>;
export type WitnessStep = z.infer<typeof step>;
export type WitnessMemory = z.infer<typeof memory>;
export type WitnessMessage = z.infer<typeof message>;
export type WitnessRoundName = z.infer<typeof roundName>;
