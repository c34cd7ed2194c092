import type { Replayed } from '../../../../checker/witness/replay/replay';
import { shippedSubject, systemOf } from '../../../../checker/protocol/subject';
import { readerId } from '../../../../model/messages';
import { initialWorld, step } from '../../../../model/step';
import { READ } from '../../../../model/system';
import { duration } from '../../../../model/time';
import type { Action, Event, World } from '../../../../model/world';

/**
 * A bad read amid n² messages of maintenance a tick, played straight on the step function, since a search for one
 * is slow. Its witness has no steps: pictures are drawn from the trace.
 */
export function crowd(n: number): Replayed {
  const [set, reader, returned] = [{ reply: '1' }, readerId(0), { value: 'lie', sn: 9 }];
  const system = systemOf(shippedSubject('cum-paper', set), { n, f: 1, dwell: duration(1) });
  const initial = initialWorld(system);
  const [worlds, events]: [World[], Event[]] = [[], []];
  let world = initial;
  const apply = (action: Action): void => {
    const next = step(system, world, action);
    world = next.world;
    for (const event of next.events) events.push(event);
  };
  const began = 4 * system.resolution;
  apply({ do: 'move', leave: [], arrive: [0] });
  for (let now = 0; now <= began + system.rounds[READ].wait; now++) {
    if (now === began + 1) {
      const body = {
        type: 'reply',
        kind: READ,
        tag: world.reads[0].round.tag,
        pairs: [returned],
        naming: [],
      } as const;
      apply({ do: 'forge', messages: [{ from: 0, to: reader, body }] });
    }
    apply({ do: 'deliver', ids: world.inFlight.map(({ id }) => id) });
    apply({ do: 'fire' });
    if (now === began) apply({ do: 'read', reader });
    worlds.push(world);
    apply({ do: 'tick' });
  }
  const [bad] = events.filter((event) => event.type === 'readEnded');
  return {
    trace: { system, initial, worlds, events, bad },
    witness: {
      format: 1,
      kind: 'violation',
      protocol: { name: 'cum-paper', origin: 'shipped', set },
      n,
      f: 1,
      dwell: '1',
      resolution: system.resolution,
      phases: {},
      steps: [],
      claim: { reader: 'r1', began, returned, allowed: [...bad.allowed], fault: 'forged value' },
    },
  };
}
