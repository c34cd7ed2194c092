/** The states that a search has reached, without those that another stands for. */
import type { System } from '../../../model/system';
import { certainties, skeletonKey } from './sketch';
import type { Deadline, Situation } from './situations';
import type { Overlay, Zone } from './zone';

export interface TimedState {
  readonly situation: Situation;
  readonly zone: Zone;
  /** Whether it was reached from a departure. This serves only to explain a failure. */
  readonly wasHost: boolean;
}

interface Shelf {
  readonly situation: Situation;
  readonly certain: readonly boolean[];
  states: TimedState[];
  /** The shelves whose sketches stand for this one's, and those that it stands for. It is in both lists. */
  readonly wider: { readonly shelf: Shelf; readonly overlay: Overlay }[];
  readonly narrower: { readonly shelf: Shelf; readonly overlay: Overlay }[];
}

const hasTimeout = ({ timeouts }: Situation, { clock, at }: Deadline): boolean =>
  timeouts.some((one) => one.clock === clock && one.at === at);

/**
 * One state stands for another if it has the same skeleton, no certainty and no timeout that the other lacks, and a zone
 * that includes the other's. A clock that only the narrower one has is knowledge that the wider does without.
 *
 * A timeout of its own, such as the expiry of junk, would make the wider one lie before the timers of an instant where
 * the narrower lies after them. Only there is a probe measured, and only there do writes and most probes begin.
 */
export class Reached {
  private readonly shelves = new Map<Situation, Shelf>();
  private readonly bySkeleton = new Map<string, Shelf[]>();
  /** The states still to be expanded, oldest first. */
  readonly waiting = new Set<TimedState>();
  /** How many times two zones have been compared. */
  comparisons = 0;

  constructor(private readonly system: System) {}

  get states(): TimedState[] {
    return [...this.shelves.values()].flatMap(({ states }) => states);
  }

  add(state: TimedState): void {
    const { zone } = state;
    const home = this.shelfOf(state.situation);
    for (const { shelf, overlay } of home.wider) {
      for (let i = shelf.states.length - 1; i >= 0; i--) {
        this.comparisons++;
        if (shelf.states[i].zone.includes(zone, overlay)) return;
      }
    }
    for (const { shelf, overlay } of home.narrower) {
      shelf.states = shelf.states.filter((other) => {
        const covered = zone.includes(other.zone, overlay);
        if (covered) this.waiting.delete(other);
        return !covered;
      });
    }
    home.states.push(state);
    this.waiting.add(state);
  }

  private shelfOf(situation: Situation): Shelf {
    const known = this.shelves.get(situation);
    if (known) return known;
    const certain = certainties(this.system, situation.sketch);
    const shelf: Shelf = { situation, certain, states: [], wider: [], narrower: [] };
    const key = skeletonKey(this.system, situation.sketch);
    const kin = [shelf, ...(this.bySkeleton.get(key) ?? [])];
    const link = (wide: Shelf, narrow: Shelf): void => {
      if (wide.certain.some((holds, i) => holds && !narrow.certain[i])) return;
      if (!wide.situation.timeouts.every((timeout) => hasTimeout(narrow.situation, timeout))) return;
      const overlay = wide.situation.frame.overlay(narrow.situation.frame);
      narrow.wider.push({ shelf: wide, overlay });
      wide.narrower.push({ shelf: narrow, overlay });
    };
    for (const other of kin) {
      link(other, shelf);
      if (other !== shelf) link(shelf, other);
    }
    this.bySkeleton.set(key, kin);
    this.shelves.set(situation, shelf);
    return shelf;
  }
}
