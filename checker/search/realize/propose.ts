/** Draws plans near an alarm. The draws lean toward extremes, as that is where thresholds break. */
import { READ } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Alarm, AlarmStay } from '../explore/alarm';
import type { Dice } from './dice';
import type { Plan, PlannedStay } from './plan';

type Conduct = Omit<PlannedStay, keyof AlarmStay>;
type Schedule = Pick<Plan, 'reads'> & Pick<Alarm, 'stays' | 'writes'>;

export class Proposer {
  constructor(
    private readonly system: System,
    private readonly alarm: Alarm,
    private readonly dice: Dice,
  ) {}

  fresh(): Plan {
    const { system, dice } = this;
    const { stays, writes, reads } = this.schedule();
    const conduct = this.conduct();
    const uniform = dice.chance(85);
    const forged = this.alarm.fear === 'forged value';
    const writeDelays = this.delays(50);
    return {
      tieFree: false,
      stays: stays.map((stay) => ({ ...stay, ...(uniform ? conduct : this.conduct()) })),
      writes: writes.map((at) => ({ at, delays: dice.chance(60) ? writeDelays : this.delays(50) })),
      reads,
      phases: this.phases(),
      requestDelays: system.rounds.map(() => this.delays(forged ? 15 : 70)),
      replyDelays: system.rounds.map(() => this.delays(85)),
      rushesJunk: dice.chance(forged ? 80 : 20),
      writesFirst: dice.chance(50),
      junk: dice.pick([1, 3, 3, 8]),
      spared: [],
    };
  }

  /** The plan with one thing drawn again. */
  near(plan: Plan): Plan {
    const { dice } = this;
    const other = this.fresh();
    const server = dice.upTo(this.system.n - 1);
    const kind = dice.upTo(this.system.rounds.length - 1);
    const one = <T>(items: readonly T[], change: (item: T) => T): T[] => {
      const chosen = dice.upTo(Math.max(items.length - 1, 0));
      return items.map((item, i) => (i === chosen ? change(item) : item));
    };
    const conduct = this.conduct();
    const change = dice.pick<() => Partial<Plan>>([
      () => ({ phases: other.phases }),
      () => ({ phases: plan.phases.with(server, other.phases[server]) }),
      () => ({ requestDelays: plan.requestDelays.with(kind, other.requestDelays[kind]) }),
      () => ({ replyDelays: plan.replyDelays.with(kind, other.replyDelays[kind]) }),
      () => ({ stays: one(plan.stays, (stay) => ({ ...stay, ...conduct })) }),
      () => ({ stays: plan.stays.map((stay) => ({ ...stay, ...conduct })) }),
      () => ({ writes: one(plan.writes, ({ at }) => ({ at, delays: this.delays(50) })) }),
      () => ({
        writes: one(plan.writes, ({ at, delays }) => ({ at, delays: delays.with(server, this.delay(50)) })),
      }),
      () => ({ writes: other.writes }),
      () => ({ reads: other.reads }),
      () => ({ rushesJunk: other.rushesJunk, writesFirst: other.writesFirst, junk: other.junk }),
    ]);
    return { ...plan, ...change() };
  }

  private schedule(): Schedule {
    const { system, alarm, dice } = this;
    const { resolution, writeWait } = system;
    const { wait, tagged } = system.rounds[READ];
    const repeats = !tagged && alarm.fear === 'no value' && dice.chance(30);
    const keepsMoves = alarm.stays.length > 0 && dice.chance(50);
    const lead =
      (keepsMoves ? dice.pick([0, 0, 1]) : dice.upTo(dice.pick([2, 6]) * resolution)) + (repeats ? wait : 0);
    const read = alarm.read + lead;
    const later = Array.from(
      { length: dice.pick([0, 1, 2]) },
      () => read + 1 + dice.upTo(dice.pick([1, 2, 6]) * resolution),
    );
    const reads = [read, ...later].map((at, reader) => ({ at, reader }));
    const end = Math.max(read, ...later) + wait;
    let writes = dice.chance(15) ? [] : alarm.writes.map((at) => at + lead);
    if (dice.chance(15)) {
      writes = [];
      for (let at = dice.upTo(end); at < end; at += writeWait + dice.pick([0, 0, dice.upTo(4 * resolution)]))
        writes.push(at);
    }
    const stays = keepsMoves
      ? alarm.stays.map(({ server, arrive, leave }) => ({
          server,
          arrive: arrive + lead,
          leave: leave === null ? null : leave + lead,
        }))
      : this.sweep(end);
    return { stays, writes, reads: repeats ? [{ at: read - wait, reader: 0 }, ...reads] : reads };
  }

  /** Every agent moves as soon as it may, to the server that has been left alone the longest. */
  private sweep(end: number): AlarmStay[] {
    const { n, f, dwell } = this.system;
    const common = this.dice.chance(75) ? this.dice.upTo(dwell - 1) : undefined;
    const arrivals: number[] = [];
    for (let agent = 0; agent < Math.min(f, n); agent++) {
      for (let at = common ?? this.dice.upTo(dwell - 1); at <= end; at += dwell) arrivals.push(at);
    }
    return arrivals
      .sort((a, b) => a - b)
      .map((arrive, i) => ({ server: i % n, arrive, leave: arrive + dwell }));
  }

  private conduct(): Conduct {
    const { system, dice } = this;
    const within = (most: number): number => (dice.chance(70) ? most : dice.upTo(most));
    const junk = dice.chance(85);
    return {
      lies: system.rounds.map(() => dice.chance(90)),
      retracts: dice.chance(this.alarm.fear === 'no value' ? 40 : 5),
      swallows: dice.chance(90),
      fields: system.fields.map((field) =>
        field.type === 'choice' ? dice.pick(field.values) : junk && dice.chance(95),
      ),
      timers: system.timers.map(({ length, periodic }) =>
        periodic || dice.chance(60) ? within(length) : null,
      ),
      rounds: system.rounds.flatMap(({ wait, overlap }, kind) =>
        Array.from({ length: kind === READ || !junk ? 0 : dice.pick([0, 1, overlap, overlap]) }, () => ({
          kind,
          left: within(wait),
        })),
      ),
      subscribes: dice.chance(this.alarm.fear === 'forged value' ? 90 : 20),
    };
  }

  /** One value for all servers, one for each of two groups, or one each. */
  private spread<T>(draw: () => T): T[] {
    const { dice } = this;
    const { n } = this.system;
    const [first, second] = [draw(), draw()];
    const cut = dice.upTo(n);
    const value = dice.pick<(server: number) => T>([
      () => first,
      () => first,
      () => first,
      (server) => (server < cut ? first : second),
      (server) => (server % 2 === 0 ? first : second),
      draw,
    ]);
    return Array.from({ length: n }, (_, server) => value(server));
  }

  private phases(): number[][] {
    return this.spread(() => this.system.timers.map(({ length }) => this.dice.upTo(length)));
  }

  /** `slow` is the percentage of the extreme delays that take all of δ. */
  private delay(slow: number): number {
    const { resolution } = this.system;
    return this.dice.chance(15) ? this.dice.upTo(resolution) : this.dice.chance(slow) ? resolution : 0;
  }

  private delays(slow: number): number[] {
    return this.spread(() => this.delay(slow));
  }
}
