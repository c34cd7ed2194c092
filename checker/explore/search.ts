/** Breadth-first search over agent moves and write times, to a fixed point. */
import type { Budget } from '../budget';
import { ballotCovers } from './census';
import type { Ballot, Census } from './census';
import { isClean, writesIn } from './known';
import type { Move, Population } from './population';
import type { Server, Servers } from './servers';
import type { Writer, WriterChoice, Writers } from './writer';

/** The system at the start of an instant. */
export interface State {
  readonly writer: Writer;
  readonly servers: readonly Server[];
  /** The votes of the last δ, oldest first. */
  readonly ballots: readonly Ballot[];
}

export interface Node extends State {
  readonly depth: number;
  readonly from?: { readonly node: Node; readonly move: Move; readonly choice: WriterChoice };
  superseded: boolean;
}

export interface Space {
  readonly writers: Writers;
  readonly summaries: Servers;
  readonly population: Population;
  readonly census: Census;
}

/** A read that ends in the instant of `node`, after `move`, may go wrong. */
export interface Lead {
  readonly fear: 'forged value' | 'no value';
  readonly node: Node;
  readonly move: Move;
}

export interface SearchOptions {
  readonly covering: boolean;
  readonly only: Lead['fear'] | undefined;
  readonly onState: (state: State) => void;
}

export class Search {
  states = 0;
  transitions = 0;
  depth = 0;
  reads = 0;
  readsBesideWrite = 0;
  private queue: Node[] = [];
  private readonly seen = new Set<string>();
  /** By writer, the states that no other covers. */
  private readonly widest: Node[][] = [];

  constructor(
    private readonly space: Space,
    private readonly budget: Budget,
    private readonly options: SearchOptions,
  ) {}

  /** The first lead, or nothing if the search was exhausted. */
  run(): Lead | undefined {
    const { writers, summaries, population, census } = this.space;
    for (const writer of writers.initial()) {
      const servers = population.initial(summaries.fresh(writer));
      this.offer({
        writer,
        servers,
        ballots: census.initial(),
        depth: 0,
        from: undefined,
        superseded: false,
      });
    }
    while (this.queue.length > 0) {
      const level = this.queue;
      this.queue = [];
      for (const [i, node] of level.entries()) {
        if (node.superseded) continue;
        this.states++;
        this.depth = node.depth;
        this.budget.progress = {
          states: this.states,
          queue: level.length - i - 1 + this.queue.length,
          depth: this.depth,
        };
        this.options.onState(node);
        const lead = this.expand(node);
        if (lead) return lead;
      }
    }
    return undefined;
  }

  private expand(node: Node): Lead | undefined {
    const { writers, summaries, population, census } = this.space;
    const { writer, ballots } = node;
    const { only } = this.options;
    for (const move of population.moves(node.servers)) {
      this.budget.spend();
      const entered = population.enter(node.servers, move, writer);
      if (writers.checksRead(writer)) {
        // Every followed write is one that this read may return, and older pairs lose to any of them.
        const found = census.read(entered, ballots[0]);
        if (!isClean(found) && only !== 'no value') return { fear: 'forged value', node, move };
        if (writesIn(found) === 0 && only !== 'forged value') return { fear: 'no value', node, move };
        this.reads++;
        if (writer.begun > 1) this.readsBesideWrite++;
      }
      const tallies = census.tally(entered, ballots[0], writer.begun);
      for (const choice of writers.choices(writer)) {
        this.transitions++;
        const finished = entered.map((server) => summaries.finish(server, tallies, choice));
        this.offer({
          writer: choice.next,
          servers: population.arrange(finished.map(({ server }) => server)),
          ballots: [
            ...ballots.slice(1),
            census.count(finished, ballots[ballots.length - 1], choice.next.begun),
          ],
          depth: node.depth + 1,
          from: { node, move, choice },
          superseded: false,
        });
      }
    }
    return undefined;
  }

  /** Dropping a covered state is sound: every real state that it stands for is explored through the one that covers it. */
  private offer(node: Node): void {
    const key = `${node.writer.id} ${node.servers.map(({ id }) => id).join()} ${node.ballots.map(({ id }) => id).join()}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (this.options.covering) {
      const peers = this.widest[node.writer.id] ?? [];
      if (peers.some((peer) => this.covers(peer, node))) return;
      for (const peer of peers) peer.superseded = this.covers(node, peer);
      this.widest[node.writer.id] = [node, ...peers.filter(({ superseded }) => !superseded)];
    }
    this.queue.push(node);
  }

  private covers(wide: State, narrow: State): boolean {
    return (
      wide.ballots.every((ballot, i) => ballotCovers(ballot, narrow.ballots[i])) &&
      this.space.population.covers(wide.servers, narrow.servers)
    );
  }
}
