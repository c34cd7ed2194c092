/** When each message of a plan arrives, and in what order within an instant. */
import { isReader, readerId } from '../../model/messages';
import type { Body, Message } from '../../model/messages';
import type { System } from '../../model/system';
import type { World } from '../../model/world';
import { JUNK } from './hosts';
import { isHostAt } from './plan';
import type { Plan, PlannedStay } from './plan';

export class Network {
  private readonly due = new Map<number, Message[]>();
  private readonly rank: Readonly<Record<Body['type'], number>>;
  /** By server. */
  private readonly swallowers: readonly (readonly PlannedStay[])[];

  constructor(
    private readonly system: System,
    private readonly plan: Plan,
  ) {
    this.rank = { write: plan.writesFirst ? 0 : 2, request: 1, reply: 3, retract: 4, forward: 5, ack: 6 };
    this.swallowers = plan.phases.map((_, server) =>
      plan.stays.filter((stay) => stay.swallows && stay.server === server),
    );
  }

  post(message: Message, world: World): void {
    const at = this.arrival(message, world);
    const list = this.due.get(at);
    if (list) list.push(message);
    else this.due.set(at, [message]);
  }

  /** The messages that arrive now and have not been taken yet. */
  take(now: number): number[] {
    const list = this.due.get(now) ?? [];
    this.due.delete(now);
    const { rank } = this;
    list.sort(
      (a, b) => rank[a.body.type] - rank[b.body.type] || a.sent - b.sent || a.to - b.to || a.from - b.from,
    );
    return list.map(({ id }) => id);
  }

  private arrival(message: Message, world: World): number {
    const { from, to, sent, forged, body } = message;
    const { plan } = this;
    const slowest = this.system.delta;
    switch (body.type) {
      case 'write':
        return this.swallowed(to, sent) ?? this.after(sent, plan.writes[body.pair.sn - 1].delays[to]);
      case 'request':
        return (
          this.swallowed(to, sent) ??
          this.clearOfWrites(to, sent, this.after(sent, plan.requestDelays[body.kind][to]))
        );
      case 'reply':
      case 'retract': {
        const junk = body.type === 'reply' && body.pairs.at(-1)?.value === JUNK;
        if (!forged && !(junk && plan.rushesJunk)) return this.after(sent, plan.replyDelays[body.kind][from]);
        const tagged = body.type === 'reply' && body.tag !== null;
        return this.after(sent, tagged || this.isListening(world, to, body.kind) ? 0 : slowest);
      }
      case 'forward':
        return this.clearOfWrites(to, sent, this.after(sent, slowest));
      case 'ack':
        return this.after(sent, slowest);
    }
  }

  /** Whether the untagged round that a lie is meant for is open already. A reader's is its last. */
  private isListening(world: World, asker: number, kind: number): boolean {
    if (!isReader(asker)) return world.servers[asker].rounds.some((round) => round.kind === kind);
    const last = this.plan.reads.findLast(({ reader }) => readerId(reader) === asker);
    return world.reads.some(({ reader, began }) => reader === asker && began === last?.at);
  }

  /** The allowed tick that is nearest to this delay. */
  private after(sent: number, delay: number): number {
    if (!this.plan.tieFree) return sent + delay;
    const at = sent + Math.min(Math.max(delay, 1), this.system.delta - 1);
    return at % 2 === 1 ? at : at - 1 > sent ? at - 1 : at + 1;
  }

  private swallowed(server: number, sent: number): number | undefined {
    for (const stay of this.swallowers[server]) {
      const at = this.after(
        sent,
        Math.min(Math.max(stay.arrive + Number(this.plan.tieFree) - sent, 0), this.system.delta),
      );
      if (isHostAt(stay, at)) return at;
    }
    return undefined;
  }

  /** A WRITE arrives, and its pair expires, at the same place within some δ. */
  private clearOfWrites(server: number, sent: number, at: number): number {
    const { tieFree, writes } = this.plan;
    if (!tieFree) return at;
    const meets = (tick: number): boolean =>
      writes.some((write) => (tick - this.after(write.at, write.delays[server])) % this.system.delta === 0);
    const choices = this.plan.writesFirst ? [at, at + 2, at - 2] : [at, at - 2, at + 2];
    return choices.find((tick) => tick > sent && tick < sent + this.system.delta && !meets(tick)) ?? at;
  }
}
