/** The steps of one core: the protocol's handlers, with their effects reduced to what askers can rely on or must fear. */
import { unsubscribesOnAck } from '../../../model/handlers';
import type { CheckedEffect, Trigger } from '../../../model/handlers';
import { READ } from '../../../model/system';
import type { System } from '../../../model/system';
import type { Budget } from '../../base/budget';
import { Cores, byEnd } from './cores';
import type { Core } from './cores';
import { ANYTHING, isClean, writesIn } from './known';
import type { Known } from './known';
import { PLANTED, laneOf } from './lanes';
import type { Lane } from './lanes';
import { Stores } from './stores';
import { remember } from './table';

/** A set of round kinds, one bit each. */
export type Kinds = number;

export const hasKind = (kinds: Kinds, kind: number): boolean => (kinds & (1 << kind)) !== 0;

/** One way in which a step of a core can go. The lists are by round kind. */
export interface Turn {
  readonly core: Core;
  /** The writes sent to whoever was subscribed when the step began. */
  readonly pushed: readonly Known[];
  /** The writes sent to every server without a tag. */
  readonly announced: readonly Known[];
  readonly dropped: Kinds;
  /** A forged pair may have gone to a round of these kinds. */
  readonly lies: Kinds;
  readonly retracts: Kinds;
}

/** One way in which a core can treat a request. */
export interface Answer {
  readonly writes: Known;
  readonly subscribes: boolean;
}

export interface Stance {
  /** By round kind. */
  readonly answers: readonly (readonly Answer[])[];
  /** The kinds of round that could get a forged pair just by asking. */
  readonly lies: Kinds;
}

/** The pairs with a quorum in a round of this lane that began `age` ticks ago. */
export type Quorums = (lane: Lane, age: number) => Known;

interface Memo {
  readonly stances: (Stance | undefined)[];
  readonly writes: (readonly Turn[] | undefined)[];
  readonly firings: Map<number | string, readonly Turn[]>;
  aged: Core | undefined;
  awaiting: Core | undefined;
}

export class Local {
  readonly stores: Stores;
  readonly cores: Cores;
  /** Whether a round that a server began itself has brought it a followed write. */
  maintenanceRan = false;
  private readonly memos: Memo[] = [];
  private readonly silence: readonly Known[];
  /** The ACK of the same reader's last read may overtake its request and cancel an untagged subscription. */
  private readonly readsStaySubscribed: boolean;

  constructor(
    private readonly system: System,
    private readonly budget: Budget,
  ) {
    this.stores = new Stores(system, budget);
    this.cores = new Cores(system, this.stores, budget);
    this.silence = system.rounds.map(() => 0);
    if (system.protocol.onAck) this.stores.handlersRun.add('onAck');
    this.readsStaySubscribed =
      !budget.within('onAck', () => unsubscribesOnAck(system)) || system.rounds[READ].tagged;
  }

  /** Every state of a server in the instant in which its agent leaves. */
  left(writeInFlight: boolean, begun: number): Turn[] {
    const turns = this.cores.corrupted(writeInFlight).map((core) => this.idle(core));
    return this.then(turns, { handler: 'onCured' }, begun, false);
  }

  /** The WRITE of the newest begun write arrives. `late`: after this instant's timers. */
  write(core: Core, pair: Known, begun: number, late: boolean): readonly Turn[] {
    return (this.memo(core).writes[2 * begun + Number(late)] ??= this.then(
      [this.idle(this.cores.of(core.store, { ...core, awaitsWrite: false }))],
      { handler: 'onWrite', pair },
      begun,
      late,
    ));
  }

  /**
   * A forwarded request is never relied on, which is sound because it can only add answers and subscriptions. Any host
   * can send one at any time, so its lies are always feared.
   */
  stance(core: Core, begun: number): Stance {
    const { stances } = this.memo(core);
    if (stances[begun]) return stances[begun];
    let lies = 0;
    const answers = this.system.rounds.map((_, kind) => {
      const direct = this.stores.respond(core.store, { handler: 'onRequest', kind }, begun);
      const forwarded = this.stores.respond(core.store, { handler: 'onForward', kind }, begun);
      if ([...direct, ...forwarded].flat().some((one) => one.do === 'answer' && !isClean(one.pairs)))
        lies |= 1 << kind;
      return direct.map((responses) => ({
        writes: responses.reduce((all, one) => all | (one.do === 'answer' ? writesIn(one.pairs) : 0), 0),
        subscribes:
          responses.some((one) => one.do === 'subscribe') && (kind !== READ || this.readsStaySubscribed),
      }));
    });
    return (stances[begun] = { answers, lies });
  }

  /** Pairs expire, quorum conditions fire, rounds end and timers fire, in the order of the step function. */
  fire(core: Core, quorumsOf: Quorums, begun: number): readonly Turn[] {
    const quorums = core.rounds.map(({ kind, left, lane }) =>
      lane === PLANTED ? ANYTHING : quorumsOf(lane, this.system.rounds[kind].wait - left),
    );
    const key = quorums.length > 1 ? `${begun} ${quorums.join()}` : (quorums[0] ?? 0) * 32 + begun;
    return remember(this.memo(core).firings, key, () => this.firing(core, quorums, begun));
  }

  /** A WRITE sets out. */
  awaiting(core: Core): Core {
    return (this.memo(core).awaiting ??= this.cores.of(core.store, { ...core, awaitsWrite: true }));
  }

  /** One tick passes. */
  age(core: Core): Core {
    return (this.memo(core).aged ??= this.cores.of(this.stores.age(core.store), {
      timers: core.timers.map((left) => (left === null ? null : left - 1)),
      rounds: core.rounds.map(({ kind, left, lane }) => ({ kind, left: left - 1, lane })),
      awaitsWrite: core.awaitsWrite,
    }));
  }

  private firing(core: Core, quorums: readonly Known[], begun: number): Turn[] {
    const { timers } = this.system;
    const rewound = this.cores.of(this.stores.expire(core.store), {
      timers: core.timers.map((left, i) =>
        left !== 0 ? left : timers[i].periodic ? timers[i].length : null,
      ),
      rounds: core.rounds.filter(({ left }) => left > 0),
      awaitsWrite: core.awaitsWrite,
    });
    let turns = [this.idle(rewound)];
    core.rounds.forEach(({ kind }, i) => {
      const certain = writesIn(quorums[i]) !== 0;
      this.maintenanceRan ||= certain;
      const fired = this.then(turns, { handler: 'onQuorum', kind, quorum: quorums[i] }, begun, true);
      turns = certain || fired === turns ? fired : [...turns, ...fired];
    });
    core.rounds.forEach(({ kind, left }, i) => {
      if (left === 0)
        turns = this.then(turns, { handler: 'onRoundEnd', kind, quorum: quorums[i] }, begun, true);
    });
    core.timers.forEach((left, timer) => {
      if (left === 0) turns = this.then(turns, { handler: 'onTimer', timer }, begun, true);
    });
    return turns;
  }

  private idle(core: Core): Turn {
    return { core, pushed: this.silence, announced: this.silence, dropped: 0, lies: 0, retracts: 0 };
  }

  private then(turns: Turn[], trigger: Trigger<Known>, begun: number, late: boolean): Turn[] {
    if (!this.system.protocol[trigger.handler]) return turns;
    return turns.flatMap((turn) => {
      this.budget.spend();
      return this.stores.react(turn.core.store, trigger, begun).map(({ store, effects }) =>
        effects.reduce((next, effect) => this.perform(next, effect, late), {
          ...turn,
          core: this.cores.of(store, turn.core),
        }),
      );
    });
  }

  private perform(turn: Turn, effect: CheckedEffect<Known>, late: boolean): Turn {
    const { core } = turn;
    switch (effect.do) {
      case 'push':
      case 'announce': {
        const { kind, pairs } = effect;
        const heard = effect.do === 'push' || !this.system.rounds[kind].tagged;
        const lies = heard && !isClean(pairs) ? turn.lies | (1 << kind) : turn.lies;
        const plus = (sent: readonly Known[]): Known[] => sent.with(kind, sent[kind] | writesIn(pairs));
        if (effect.do === 'announce')
          return heard ? { ...turn, lies, announced: plus(turn.announced) } : turn;
        return { ...turn, lies, pushed: hasKind(turn.dropped, kind) ? turn.pushed : plus(turn.pushed) };
      }
      case 'retract':
        return { ...turn, retracts: turn.retracts | (1 << effect.kind) };
      case 'dropSubscribers':
        return { ...turn, dropped: turn.dropped | (1 << effect.kind) };
      case 'setTimer': {
        const timers = core.timers.with(effect.timer, this.system.timers[effect.timer].length);
        return { ...turn, core: this.cores.of(core.store, { ...core, timers }) };
      }
      case 'startRound': {
        const { kind } = effect;
        const { wait, overlap } = this.system.rounds[kind];
        const open = core.rounds.filter((round) => round.kind === kind);
        const kept =
          open.length < overlap ? core.rounds : core.rounds.toSpliced(core.rounds.indexOf(open[0]), 1);
        const rounds = [...kept, { kind, left: wait, lane: laneOf(kind, late) }].sort(byEnd);
        return { ...turn, core: this.cores.of(core.store, { ...core, rounds }) };
      }
    }
  }

  private memo(core: Core): Memo {
    while (this.memos.length <= core.id) {
      this.memos.push({ stances: [], writes: [], firings: new Map(), aged: undefined, awaiting: undefined });
    }
    return this.memos[core.id];
  }
}
