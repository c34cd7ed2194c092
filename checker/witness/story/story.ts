/** An execution as a list of steps. Each says what changed; servers that do the same thing share a step. */
import { isServer, nameOf } from '../../../model/messages';
import type { Process } from '../../../model/messages';
import { NO_PAIRS, hasPair, realPairs, showPair, unite } from '../../../model/pairs';
import type { KeptPairs, PairSet } from '../../../model/pairs';
import { tally } from '../../../model/rounds';
import type { System } from '../../../model/system';
import { showTicks } from '../../../model/time';
import type { Event, Memory } from '../../../model/world';
import type { Trace } from '../replay/violation';
import { showProcesses, showTime, showValues } from './names';
import { badReadSpan, failedRounds, flightsOf, votesFor } from './relevant';
import type { Flight } from './relevant';

export interface StoryStep {
  /** In δ since the bad read began. */
  readonly time: string;
  readonly text: string;
  /** The handler or declaration of the protocol that is at work. */
  readonly member?: string;
}

/** Lines with the same time and words become one step, with all their processes in place of `WHO`. */
interface Line {
  readonly at: number;
  readonly text: string;
  readonly who?: Process;
  readonly member?: string;
}

const WHO = '\0';

function setsOf({ fields }: System, values: Memory['values']): PairSet[] {
  return fields.map(({ type }, i) => {
    if (type === 'choice') return NO_PAIRS;
    return type === 'pairs' ? (values[i] as PairSet) : realPairs.alive(values[i] as KeptPairs);
  });
}

const minus = (a: PairSet, b: PairSet): PairSet => a.filter((pair) => !hasPair(b, pair));

/** Pairs that only pass from one field to another are left out. */
function changeOf(system: System, before: Memory['values'], after: Memory['values']): string {
  const [old, now] = [setsOf(system, before), setsOf(system, after)];
  const [allOld, allNow] = [old.reduce(unite, NO_PAIRS), now.reduce(unite, NO_PAIRS)];
  const parts = system.fields.flatMap(({ name, type }, i) => {
    if (type === 'choice') return before[i] === after[i] ? [] : [`${name} becomes ${String(after[i])}`];
    const [gained, lost] = [minus(now[i], allOld), minus(old[i], allNow)];
    return [
      ...(gained.length > 0 ? [`${name} gains ${showValues(gained)}`] : []),
      ...(lost.length > 0 ? [`${name} loses ${showValues(lost)}`] : []),
    ];
  });
  return parts.join(', ');
}

function leftBehind(system: System, memory: Memory): string {
  const sets = setsOf(system, memory.values);
  const fields = system.fields.flatMap(({ name, type }, i) => {
    if (type === 'choice') return [`${name} = ${String(memory.values[i])}`];
    return sets[i].length > 0 ? [`${showValues(sets[i])} in ${name}`] : [];
  });
  const timers = memory.timers.flatMap((left, i) =>
    left === null || (system.protocol.onCured && !system.timers[i].periodic)
      ? []
      : [`${system.timers[i].name} due in ${showTicks(left, system.resolution)}`],
  );
  const rounds = memory.rounds.map((round) => {
    const pairs = tally(round).map(({ pair }) => pair);
    return `an open ${system.rounds[round.kind].name} with votes for ${showValues(pairs)}`;
  });
  const subscribers = memory.subscribers.map(({ asker }) => asker);
  return [
    ...(sets.every((set) => set.length === 0) ? ['no value'] : []),
    ...fields,
    ...rounds,
    ...(subscribers.length > 0 ? [`${showProcesses(subscribers)} subscribed`] : []),
    ...timers,
  ].join(', ');
}

class Teller {
  private readonly flights: readonly Flight[];
  private readonly votes: ReadonlySet<number>;
  private readonly failures: ReturnType<typeof failedRounds>;
  /** The handler whose effects are being sent. */
  private handler: string | undefined;
  private readonly values: Memory['values'][];

  constructor(private readonly trace: Trace) {
    this.flights = flightsOf(trace);
    this.votes = new Set(votesFor(this.flights, badReadSpan(trace)).map(({ message }) => message.id));
    this.failures = failedRounds(trace);
    this.values = trace.initial.servers.map(({ values }) => values);
  }

  time(tick: number): string {
    return showTime(tick - this.trace.bad.read.began, this.trace.system.resolution);
  }

  tell(event: Event): Omit<Line, 'at'> | undefined {
    const { system } = this.trace;
    switch (event.type) {
      case 'arrived':
        return { who: event.server, text: `an agent takes ${WHO}` };
      case 'left':
        this.values[event.server] = event.memory.values;
        return { who: event.server, text: `an agent leaves ${WHO} with ${leftBehind(system, event.memory)}` };
      case 'handled': {
        this.handler = event.cause.handler;
        this.values[event.server] = event.after;
        const change = event.before === event.after ? '' : changeOf(system, event.before, event.after);
        if (!change && this.handler === 'onCured')
          return { who: event.server, member: this.handler, text: `${WHO}: cured, and knows it` };
        return change ? { who: event.server, member: this.handler, text: `${WHO}: ${change}` } : undefined;
      }
      case 'expired': {
        const before = this.values[event.server];
        const kept = (before[event.field] as KeptPairs).filter(({ pair }) => !hasPair(event.pairs, pair));
        this.values[event.server] = before.with(event.field, kept);
        const change = changeOf(system, before, this.values[event.server]);
        return change
          ? { who: event.server, member: 'state', text: `${WHO}: ${change}, expired` }
          : undefined;
      }
      case 'roundEnded':
        return this.failure(event.server, event.round);
      case 'sent':
        return this.sending(this.flights[event.message.id]);
      case 'delivered':
        return this.swallowing(this.flights[event.message.id]);
      case 'writeBegan':
        return { text: `the writer begins to write ${showPair(event.pair)}` };
      case 'writeEnded':
        return { text: `the write of ${showPair(event.pair)} returns` };
      case 'readBegan':
        return { text: `${nameOf(event.read.reader)} begins a read` };
      case 'readEnded': {
        const result = event.returned ? `returns ${showPair(event.returned)}` : 'finds no value';
        return { member: 'rounds', text: `the read of ${nameOf(event.read.reader)} ends and ${result}` };
      }
      case 'crashed':
        return { text: `${nameOf(event.client)} crashes` };
      case 'timerFired':
      case 'roundBegan':
        return undefined;
    }
  }

  private failure(server: Process, round: Memory['rounds'][number]): Omit<Line, 'at'> | undefined {
    const failed = this.failures.find((one) => one.round === round && one.asker === server);
    if (!failed) return undefined;
    const { name, quorum } = this.trace.system.rounds[round.kind];
    const count =
      failed.failure === 'forged'
        ? `${failed.votes} votes for a forged pair, and ${quorum} suffice`
        : `${failed.votes} of the ${quorum} votes that the register's value needs`;
    return {
      who: server,
      member: 'rounds',
      text: `${WHO}: the ${name} begun at ${this.time(failed.began)} ends with ${count}`,
    };
  }

  private sending({
    message: { id, from, to, forged, body },
    arrived,
  }: Flight): Omit<Line, 'at'> | undefined {
    const when = arrived === undefined ? 'too late' : `arriving at ${this.time(arrived)}`;
    if (forged) {
      const what =
        body.type === 'reply'
          ? `a vote for ${showValues(body.pairs)}`
          : body.type === 'retract'
            ? '⊥'
            : `a ${body.type}`;
      return { who: to, text: `${nameOf(from)} forges ${what} to ${WHO}, ${when}` };
    }
    if (!this.votes.has(id) || body.type !== 'reply') return undefined;
    return {
      who: from,
      member: this.handler,
      text: `${WHO} to ${nameOf(to)}: ${showValues(body.pairs)}, ${when}`,
    };
  }

  private swallowing({ message: { from, to, sent, body }, swallowed }: Flight): Omit<Line, 'at'> | undefined {
    if (!swallowed) return undefined;
    if (body.type === 'write')
      return { who: to, text: `the WRITE of ${showPair(body.pair)} is lost on ${WHO}, a host` };
    if (body.type !== 'request') return undefined;
    const matters =
      !isServer(from) ||
      this.failures.some(
        ({ asker, began, failure }) => asker === from && began === sent && failure === 'short',
      );
    return matters
      ? { who: from, text: `the request of ${WHO} is lost on ${nameOf(to)}, a host` }
      : undefined;
  }
}

export function storyOf(trace: Trace): StoryStep[] {
  const teller = new Teller(trace);
  const steps = new Map<string, Line & { readonly all: Process[] }>();
  for (const event of trace.events) {
    const line = teller.tell(event);
    if (!line) continue;
    const key = `${event.at} ${line.member} ${line.text}`;
    const step = steps.get(key) ?? { ...line, at: event.at, all: [] };
    if (line.who !== undefined) step.all.push(line.who);
    steps.set(key, step);
  }
  return [...steps.values()].map(({ at, text, all, member }) => ({
    time: teller.time(at),
    text: text.replace(WHO, showProcesses(all)),
    ...(member !== undefined && { member }),
  }));
}
